<ServerManagerConfiguration>
  <ProxyGroup name="writers">
    <WriterProxy name="SolverMeshWriter" class="vtkRBFMeshWriter" label="Solver Mesh Writer"
      supports_parallel="1">
      <Documentation short_help="Write the solver's file with new coordinates."
        long_help="Write the solver's file with new coordinates.">
        Writes the file that the mesh came from, with the input's coordinates and nothing else
        changed. A curved mesh, or any other, can be written as a new Gmsh or VTU file. The status
        judges the mesh as it was written.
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
          A whole mesh that came from Solver Mesh Reader, or from ParaView's reader of OpenFOAM,
          CGNS or Exodus.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="FileName" label="File Name" command="SetFileName"
        number_of_elements="1" default_values="" panel_visibility="scripts">
        <Documentation>
          The file, in the format that the mesh came from or ending in .msh or .vtu. For OpenFOAM, a
          case's folder or a .foam file.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="Format" label="Format" command="SetFormat"
        number_of_elements="1" default_values="Automatic">
        <StringListDomain name="formats">
          <String value="Automatic"/>
          <String value="gmsh4"/>
          <String value="gmsh2"/>
          <String value="pyfr"/>
          <String value="vtu"/>
        </StringListDomain>
        <Documentation>
          Automatic goes by the file's name. Each of the others makes a new file of that kind.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="Overwrite" label="Overwrite" command="SetOverwrite"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Replaces even another case, a read-only file, or an include that another deck reads too.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="WriteTimeSteps" label="Write Time Steps" command="SetWriteTimeSteps"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Writes each of the input's time steps: as OpenFOAM's time folders, or as numbered files.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Time" label="Time" command="SetTime"
        number_of_elements="1" default_values="" panel_visibility="advanced">
        <Documentation>
          If it is a number, the mesh is written as that one step of a motion.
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
        <WriterFactory file_description="Solver mesh with new coordinates (RBFMesh)"
          extensions="su2 msh cas inp bdf nas k key dyn foam cgns exo e g gen ex2 blk bulk fem dat"/>
      </Hints>
    </WriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
