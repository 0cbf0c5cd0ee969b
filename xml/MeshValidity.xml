<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshValidity" class="vtkRBFMeshValidity" label="Mesh Validity">
      <Documentation short_help="Prove which cells are not inverted."
        long_help="Prove which cells are not inverted.">
        Tells whether a solver takes a mesh: it certifies each cell, straight or curved, and finds
        where the boundary passes through the mesh. Adds the cell arrays Valid, ScaledJacobian (a
        lower bound on the least over the greatest Jacobian determinant) and Overlapping, and for
        finite volumes one for each of checkMesh's measures. Each cell's orientation is judged
        against its neighbours, unless the solver's format fixes it.
      </Documentation>

      <InputProperty name="Input" label="Input" command="SetInputConnection"
        port_index="0">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
          <DataType value="vtkDataObjectTree"/>
          <DataType value="vtkUniformGridAMR"/>
        </DataTypeDomain>
        <Documentation>
          A volume, planar or shell mesh: unstructured, structured or polygonal, alone or in blocks.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="Report" label="Report" command="GetReport"
        information_only="1" number_of_elements="1" default_values="{}"
        panel_visibility="default">
        <Documentation>
          The figures of the last run, as one JSON object.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="Criterion" label="Criterion"
        command="SetCriterion" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Finite Element"/>
          <Entry value="2" text="Finite Volume"/>
        </EnumerationDomain>
        <Documentation>
          What makes a cell valid. Finite Element needs a positive Jacobian throughout. Finite
          Volume needs a positive volume and face pyramids, as OpenFOAM's checkMesh does. Automatic
          takes the one that is given a limit; or else Finite Volume for straight cells from
          OpenFOAM or Fluent, and for polyhedra.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="MaxNonOrthogonality" label="Max Non-Orthogonality"
        command="SetMaxNonOrthogonality" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" max="90"/>
        <Documentation>
          The limit for finite volumes, in degrees. 0 takes that of an OpenFOAM case's
          meshQualityDict, or else 70. A mesh past a limit is still valid, and gets a warning.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="MaxSkewness" label="Max Skewness"
        command="SetMaxSkewness" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The limit for finite volumes. 0 takes that of an OpenFOAM case's meshQualityDict, or
          else 4.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="MinScaledJacobian" label="Min Scaled Jacobian"
        command="SetMinScaledJacobian" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" max="1"/>
        <Documentation>
          The limit for finite elements. 0 sets none.
        </Documentation>
      </DoubleVectorProperty>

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
          How the last run ended: NotRun, Valid, Inverted, Overlapping, Error or Cancelled.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="StatusMessage" label="Status Message" command="GetStatusMessage"
        information_only="1" number_of_elements="1" default_values=""
        panel_visibility="scripts">
        <Documentation>
          The outcome of the last run in words; after an error, its cause and remedy.
        </Documentation>
      </StringVectorProperty>

      <PropertyGroup label="Report" panel_widget="rbfmesh_report">
        <Property name="Report"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="RBF Mesh"/>
        <RepresentationType view="RenderView" type="Surface With Edges" port="0"/>
        <QualityDisplay array="ScaledJacobian"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
