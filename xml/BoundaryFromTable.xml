<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="BoundaryFromTable" class="vtkRBFMeshTableBoundary" label="Boundary From Table">
      <Documentation short_help="Read a deformed boundary from a CSV file."
        long_help="Read a deformed boundary from a CSV file.">
        Reads a deformed boundary for RBF Mesh Adaptation from a CSV file, as spreadsheets and
        people write them. For a mesh from Solver Mesh Reader, the ids are the file's own node
        numbers.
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
        </DataTypeDomain>
        <Documentation>
          The mesh whose points the table names.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="FileName" label="File Name" command="SetFileName"
        number_of_elements="1" default_values="">
        <FileListDomain name="files"/>
        <Documentation>
          A table with the columns id,x,y,z or id,dx,dy,dz or x,y,z,dx,dy,dz.
        </Documentation>
        <Hints>
          <FileChooser extensions="csv tsv txt" file_description="Tables"/>
        </Hints>
      </StringVectorProperty>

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
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
