<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="SolverMeshReader" class="vtkRBFMeshReader" label="Solver Mesh Reader">
      <Documentation short_help="Read a solver's mesh, so that it can be written back."
        long_help="Read a solver's mesh, so that it can be written back.">
        Reads the mesh of an OpenFOAM case, or a file of Fluent, SU2, Gmsh, CGNS, Exodus, Abaqus,
        CalculiX, Nastran or LS-DYNA, with double precision, whole polyhedra and the names and types
        of its patches.
      </Documentation>

      <StringVectorProperty name="FileName" label="File Name" command="SetFileName"
        number_of_elements="1" default_values="" panel_visibility="scripts">
        <FileListDomain name="files"/>
        <Documentation>
          The file; for OpenFOAM, the case's folder or a .foam file in it.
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
        <ReaderFactory file_description="Solver meshes (RBFMesh)"
          extensions="su2 msh cas key dyn foam cgns exo e g gen ex2 blk bulk fem dat
            SU2 MSH CAS KEY DYN FOAM CGNS EXO E G GEN EX2 BLK BULK FEM DAT
            su2.gz msh.gz cas.gz inp.gz bdf.gz k.gz"/>
        <RepresentationType view="RenderView" type="Surface With Edges"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
