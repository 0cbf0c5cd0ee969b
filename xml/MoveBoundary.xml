<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MoveBoundary" class="vtkRBFMeshMoveBoundary" label="Move Boundary">
      <Documentation short_help="Move some patches of a mesh."
        long_help="Move some patches of a mesh.">
        Extracts the chosen patches of a mesh and moves them: it scales, then rotates, both about
        the origin, and then translates. The result is a deformed boundary for RBF Mesh Adaptation.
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
          The mesh, from Solver Mesh Reader or any other source.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="Patches" label="Patches" command="AddPatch"
        clean_command="RemoveAllPatches" repeat_command="1" number_of_elements_per_command="1"
        number_of_elements="1" default_values="">
        <Documentation>
          The patches that move. Each is given by its name in the solver's file or by the name of a
          block, or else by its PatchId from Extract Mesh Boundary. Applying with none lists those
          that there are.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="Translate" label="Translate" command="SetTranslate"
        number_of_elements="3" default_values="0 0 0">
        <Documentation>
          The shift, which comes last.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Rotate" label="Rotate" command="SetRotate"
        number_of_elements="3" default_values="0 0 0">
        <Documentation>
          Degrees about x, y and z. As in Transform, the turn about y comes first, then x, then z.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Scale" label="Scale" command="SetScale"
        number_of_elements="3" default_values="1 1 1">
        <Documentation>
          The factor along each axis.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Origin" label="Origin" command="SetOrigin"
        number_of_elements="3" default_values="0 0 0">
        <Documentation>
          The centre of scaling and rotation.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="FeatureAngle" label="Feature Angle"
        command="SetFeatureAngle" number_of_elements="1" default_values="40"
        panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" max="180"/>
        <Documentation>
          The angle in degrees that decides the PatchIds, as in Extract Mesh Boundary.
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

      <PropertyGroup label="Patches, by name or PatchId">
        <Property name="Patches"/>
      </PropertyGroup>
      <PropertyGroup label="Motion">
        <Property name="Translate"/>
        <Property name="Rotate"/>
        <Property name="Scale"/>
        <Property name="Origin"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="RBF Mesh"/>
        <BoundaryDisplay/>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
