<ServerManagerConfiguration>
  <ProxyGroup name="writers">
    <WriterProxy name="DesignWriter" class="vtkRBFMeshDesignWriter" label="Design Writer"
      supports_parallel="1">
      <Documentation short_help="Write a design's file." long_help="Write a design's file.">
        Writes the motions and properties of RBF Mesh Design as JSON, for Python and the command.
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
        <RBFMeshDesignDomain name="design"/>
        <Documentation>
          The mesh from RBF Mesh Design.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="FileName" label="File Name" command="SetFileName"
        number_of_elements="1" default_values="" panel_visibility="scripts">
        <Documentation>
          The file.
        </Documentation>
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
        <WriterFactory file_description="Design (RBFMesh)" extensions="json"/>
      </Hints>
    </WriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
