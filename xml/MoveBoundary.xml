<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MoveBoundary" class="vtkRBFMeshMoveBoundary" label="Move Boundary">
      <Documentation short_help="Move some patches of a mesh."
        long_help="Move some patches of a mesh.">
        Extracts the chosen patches of a mesh and moves them. It adds the offset, the bump, the
        lattice's deformation and a table's displacements; then scales and rotates, both about the
        origin; and then translates. The result is a deformed boundary for RBF Mesh Adaptation.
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

      <InputProperty name="EarlierMotion" label="Earlier Motion" command="SetEarlierConnection"
        clean_command="RemoveEarlierConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPolyData"/>
        </DataTypeDomain>
        <Documentation>
          Optional. Another Move Boundary of the same mesh, whose patches the output then has too.
          Where both move a point, the moves add up. Morph sets it.
        </Documentation>
        <Hints>
          <Optional/>
        </Hints>
      </InputProperty>

      <StringVectorProperty name="Patches" label="Patches" command="AddPatch"
        clean_command="RemoveAllPatches" repeat_command="1" number_of_elements_per_command="1"
        number_of_elements="1" default_values="">
        <Documentation>
          The patches that move. Each is given by its name in the solver's file or by the name of a
          block, or else by its PatchId from Extract Mesh Boundary. An OpenFOAM group, a region or a
          pattern such as wing* also serves, and @x,y,z is the face at that point. In a script, giving none lists those that there are.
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

      <DoubleVectorProperty name="Offset" label="Offset" command="SetOffset"
        number_of_elements="1" default_values="0">
        <Documentation>
          How far the patches move along their normal, out of the mesh: a positive offset thickens a
          solid, and thins a body in a flow. Sharp edges are mitred, and a rim stays in the surface
          that it meets.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="BumpCenter" label="Bump Center" command="SetBumpCenter"
        number_of_elements="3" default_values="0 0 0">
        <Documentation>
          The centre of a bump, on the patches at rest.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="BumpRadius" label="Bump Radius" command="SetBumpRadius"
        number_of_elements="1" default_values="0">
        <Documentation>
          The distance from the centre at which the bump ends.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="BumpHeight" label="Bump Height" command="SetBumpHeight"
        number_of_elements="1" default_values="0">
        <Documentation>
          How far the centre moves along the normal, out of the mesh. At a distance r it is (1 −
          r²/radius²)³ times that. The far side of a thin body stays.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="LatticeSize" label="Lattice Size" command="SetLatticeSize"
        number_of_elements="3" default_values="0 0 0">
        <Documentation>
          The number of control points along x, y and z of a free-form deformation with Bernstein
          polynomials, up to 30. 0 gives 3, or 1 across patches that are planar or one cell thick.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="LatticeBounds" label="Lattice Bounds" command="SetLatticeBounds"
        number_of_elements="6" default_values="0 0 0 0 0 0"
        panel_visibility="advanced">
        <Documentation>
          The box of the lattice: xmin, xmax, ymin, ymax, zmin, zmax. Points outside it stay. Where
          both ends are equal, it has the extent of the patches.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="LatticeMoves" label="Lattice Moves" command="AddLatticeMove"
        number_of_elements="0" clean_command="RemoveAllLatticeMoves" repeat_command="1"
        number_of_elements_per_command="6" panel_visibility="advanced">
        <Documentation>
          A flat list with six numbers for each control point that moves: its indices i, j, k from
          0, and its displacement dx, dy, dz.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="i"/>
            <ComponentLabel component="1" label="j"/>
            <ComponentLabel component="2" label="k"/>
            <ComponentLabel component="3" label="dx"/>
            <ComponentLabel component="4" label="dy"/>
            <ComponentLabel component="5" label="dz"/>
          </ShowComponentLabels>
        </Hints>
      </DoubleVectorProperty>

      <StringVectorProperty name="DisplacementTable" label="Displacement Table"
        command="SetDisplacementTable" number_of_elements="1" default_values=""
        panel_visibility="advanced">
        <FileListDomain name="files"/>
        <Documentation>
          A CSV file of x,y,z,dx,dy,dz, and perhaps rx,ry,rz, at the points of a structural model.
          They are mapped to the patches as Map Displacements does.
        </Documentation>
        <Hints>
          <FileChooser extensions="csv tsv txt" file_description="Tables"/>
        </Hints>
      </StringVectorProperty>

      <IntVectorProperty name="RampSteps" label="Ramp Steps" command="SetRampSteps"
        number_of_elements="1" default_values="0">
        <Documentation>
          Above 0, the motion grows from rest in this many time steps, so that Play animates it.
          With 0 it does not depend on time.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="RampTimes" label="Ramp Times" command="SetRampTimes"
        number_of_elements="2" default_values="0 1">
        <Documentation>
          The times at which the ramp starts and ends.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="RBFMeshIdle">
            <When RampSteps="0"
              reason="Ramp Steps is 0."/>
          </PropertyWidgetDecorator>
        </Hints>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper/>
      </DoubleVectorProperty>

      <IntVectorProperty name="WaitForPatches" command="SetWaitForPatches" number_of_elements="1"
        default_values="0" is_internal="1" panel_visibility="never"/>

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

      <PropertyGroup label="" panel_widget="rbfmesh_move">
        <Property name="Patches"/>
      </PropertyGroup>
      <PropertyGroup label="Move">
        <Property name="Translate"/>
        <Property name="Rotate"/>
        <Property name="Scale"/>
        <Property name="Origin"/>
      </PropertyGroup>
      <PropertyGroup label="Along the Normal">
        <Property name="Offset"/>
        <Property name="BumpCenter"/>
        <Property name="BumpRadius"/>
        <Property name="BumpHeight"/>
      </PropertyGroup>
      <PropertyGroup label="Lattice">
        <Property name="LatticeSize"/>
        <Property name="LatticeBounds"/>
        <Property name="LatticeMoves"/>
      </PropertyGroup>
      <PropertyGroup label="Time">
        <Property name="RampSteps"/>
        <Property name="RampTimes"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="RBF Mesh"/>
        <BoundaryDisplay/>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
