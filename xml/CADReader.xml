<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="CADReader" class="vtkRBFMeshCADReader" label="CAD Reader">
      <Documentation short_help="Read a STEP or IGES file."
        long_help="Read a STEP or IGES file.">
        Shows all the parts of a STEP or IGES file as triangles, in the file's own units, with the
        cell arrays FaceId and SolidId. RBF Mesh Fit and RBF Mesh Curving use its exact faces.
      </Documentation>

      <StringVectorProperty name="FileName" label="File Name" command="SetFileName"
        number_of_elements="1" default_values="" panel_visibility="scripts">
        <FileListDomain name="files"/>
        <Documentation>
          The file.
        </Documentation>
      </StringVectorProperty>

      <!-- The panel skips a visibility it does not know; "never" would hide them from Python. -->
      <StringVectorProperty name="Status" label="Status" command="GetStatus"
        information_only="1" number_of_elements="1" default_values="NotRun"
        panel_visibility="scripts">
        <Documentation>
          How the last run ended: NotRun, Valid, Error or Cancelled.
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
        <ReaderFactory file_description="CAD files (RBFMesh)"
          extensions="step stp iges igs stpz STEP STP IGES IGS STPZ step.gz stp.gz"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
