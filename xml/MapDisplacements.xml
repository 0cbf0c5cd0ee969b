<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MapDisplacements" class="vtkRBFMeshMapDisplacements" label="Map Displacements">
      <Documentation short_help="Move a wall by the displacements of a structural model."
        long_help="Move a wall by the displacements of a structural model.">
        Moves a wall by the displacements of a beam, shell or solid model whose points are
        different. The result is a deformed boundary for RBF Mesh Adaptation. The second output has
        the wall's loads on the structure.
      </Documentation>

      <InputProperty name="Input" label="Input" command="SetInputConnection"
        port_index="0">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPolyData"/>
        </DataTypeDomain>
        <InputArrayDomain name="vectors" attribute_type="point" number_of_components="2,3"
          optional="1"/>
        <Documentation>
          The wall at rest, as Move Boundary with no motion makes it.
        </Documentation>
      </InputProperty>

      <InputProperty name="Structure" label="Structure" command="SetInputConnection"
        port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
          <DataType value="vtkDataObjectTree"/>
        </DataTypeDomain>
        <InputArrayDomain name="vectors" attribute_type="point" number_of_components="2,3"
          optional="1"/>
        <Documentation>
          The model at rest. In a reader of Exodus, turn Apply Displacements off.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="Displacements" label="Displacements"
        command="SetDisplacements" number_of_elements="1" default_values="None"
        panel_widget="rbfmesh_array">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="None">
          <RequiredProperties>
            <Property function="Input" name="Structure"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          A point array of the structure.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="Rotations" label="Rotations"
        command="SetRotations" number_of_elements="1" default_values="None"
        panel_widget="rbfmesh_array">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="None">
          <RequiredProperties>
            <Property function="Input" name="Structure"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          A point array of the structure, with vectors in radians. With None they are found from the
          displacements, which cannot tell the twist of a straight beam.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="ScaleFactor" label="Scale Factor" command="SetScaleFactor"
        number_of_elements="1" default_values="1">
        <Documentation>
          Multiplies the displacements and the rotations.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Linear" label="Linear" command="SetLinear"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Takes the motion as small whatever its size, as that of a mode shape is.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Forces" label="Forces"
        command="SetForces" number_of_elements="1" default_values="None"
        panel_widget="rbfmesh_array">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="None">
          <RequiredProperties>
            <Property function="Input" name="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          A point array of the wall. The second output then has the Force and Moment that do the
          same work, at each point of the structure.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="NumberOfThreads" label="Number Of Threads"
        command="SetNumberOfThreads" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          The most threads that each process uses. 0 uses all the cores that it was given. The
          result is the same for any number.
        </Documentation>
      </IntVectorProperty>

      <!-- The panel skips a visibility it does not know; "never" would hide them from Python. -->
      <StringVectorProperty name="Status" label="Status" command="GetStatus"
        information_only="1" number_of_elements="1" default_values="NotRun"
        panel_visibility="scripts">
        <Documentation>
          How the last run ended: NotRun, Valid, Inverted, Error or Cancelled.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="StatusMessage" label="Status Message" command="GetStatusMessage"
        information_only="1" number_of_elements="1" default_values=""
        panel_visibility="scripts">
        <Documentation>
          The outcome of the last run in words; after an error, its cause and remedy.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="Report" label="Report" command="GetReport"
        information_only="1" number_of_elements="1" default_values="{}"
        panel_visibility="scripts">
        <Documentation>
          The figures of the last run, as one JSON object.
        </Documentation>
      </StringVectorProperty>

      <OutputPort index="0" name="Wall"/>
      <OutputPort index="1" name="Loads"/>

      <Hints>
        <ShowInMenu category="RBF Mesh"/>
        <BoundaryDisplay/>
        <View type="None" port="1"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
