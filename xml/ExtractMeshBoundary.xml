<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="ExtractMeshBoundary" class="vtkRBFMeshBoundary" label="Extract Mesh Boundary">
      <Documentation short_help="Extract a mesh's boundary, ready to be moved."
        long_help="Extract a mesh's boundary, ready to be moved.">
        Extracts the faces of a volume mesh, or the edges of a planar one, that belong to one cell
        only. Faces between blocks or processes are left out. The point array vtkOriginalPointIds
        ties the result to the mesh, and the cell arrays PatchId and BodyId number its smooth
        patches and its connected parts, so that Threshold and then Transform make a deformed
        boundary for RBF Mesh Adaptation.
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

      <DoubleVectorProperty name="FeatureAngle" label="Feature Angle"
        command="SetFeatureAngle" number_of_elements="1" default_values="40">
        <DoubleRangeDomain name="range" min="0" max="180"/>
        <Documentation>
          A patch ends where neighbouring faces meet at more than this angle, in degrees.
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

      <Hints>
        <ShowInMenu category="RBF Mesh"/>
        <BoundaryDisplay/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
