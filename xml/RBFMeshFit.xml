<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="RBFMeshFit" class="vtkRBFMeshFit" label="RBF Mesh Fit">
      <Documentation short_help="Put a mesh on a changed shape."
        long_help="Put a mesh on a changed shape.">
        Pairs the faces, edges and corners of a mesh with those of the next revision of its part,
        puts each node on its own new face, and moves the interior to match. The cells stay as they
        are. The outputs are those of RBF Mesh Adaptation.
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
        <InputArrayDomain name="cell_arrays" attribute_type="cell" number_of_components="1"
          optional="1"/>
        <Documentation>
          The mesh to move: a volume, shell or planar mesh, straight or curved, alone or in blocks.
        </Documentation>
      </InputProperty>

      <InputProperty name="Target" label="Target" command="SetInputConnection"
        port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
          <DataType value="vtkDataObjectTree"/>
        </DataTypeDomain>
        <Documentation>
          The new shape: a STEP or IGES file, or a surface such as an STL file. A planar mesh also
          takes lines.
        </Documentation>
        <!-- So that ParaView does not ask for it: the panel does. -->
        <Hints>
          <Optional/>
        </Hints>
      </InputProperty>

      <InputProperty name="Source" label="Source" command="SetSourceConnection"
        clean_command="RemoveSourceConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
          <DataType value="vtkDataObjectTree"/>
        </DataTypeDomain>
        <Documentation>
          The shape that the mesh was made from, if you have it. Each node then keeps its offset
          from the surface, as those of snappyHexMesh must. With none, the mesh's own faces are
          found.
        </Documentation>
        <Hints>
          <Optional/>
        </Hints>
      </InputProperty>

      <IntVectorProperty name="ShowIteration" label="Show Iteration"
        command="SetShowIteration" number_of_elements="1" default_values="-1">
        <IntRangeDomain name="range" min="-1"/>
        <Documentation>
          -1 shows the result. A number from the Iteration column of the history shows the mesh as
          that iteration left it, without solving again.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Patches" label="Patches" command="AddPatch"
        clean_command="RemoveAllPatches" repeat_command="1" number_of_elements_per_command="1"
        number_of_elements="1" default_values="" panel_widget="rbfmesh_patches">
        <Documentation>
          Only these are fitted, if any are given. They are named as in Move Boundary.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="Landmarks" label="Landmarks" command="AddLandmark"
        clean_command="RemoveAllLandmarks" repeat_command="1" number_of_elements_per_command="6"
        number_of_elements="0" panel_visibility="advanced">
        <Documentation>
          Six numbers for each: the node nearest to the first three goes exactly to the last three.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="X"/>
            <ComponentLabel component="1" label="Y"/>
            <ComponentLabel component="2" label="Z"/>
            <ComponentLabel component="3" label="To X"/>
            <ComponentLabel component="4" label="To Y"/>
            <ComponentLabel component="5" label="To Z"/>
          </ShowComponentLabels>
        </Hints>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="TargetScale" label="Target Scale"
        command="SetTargetScale" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The factor from the units of the target and the source to the mesh's, such as 0.001 from
          millimetres to metres. 0 recognises the common ones, and warns if it has scaled a shape.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="UnlistedBoundary" label="Unlisted Boundary"
        command="SetUnlistedBoundary" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Fixed"/>
          <Entry value="2" text="Slide"/>
          <Entry value="3" text="Follow"/>
        </EnumerationDomain>
        <Documentation>
          What the boundary does where the target does not cover it, unless the file's patch types
          say. Automatic lets the patches that meet the target slide, and holds the others.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="PatchRoles" label="Patch Roles" command="AddPatchRole"
        clean_command="RemoveAllPatchRoles" repeat_command="1" number_of_elements_per_command="2"
        number_of_elements="0" panel_visibility="advanced" panel_widget="rbfmesh_roles">
        <Documentation>
          A flat list: patch, role, patch, role. A patch is a name in the solver's file, the name of
          a block, or a PatchId. A role is Fixed, Slide or Follow. A patch that has one is not
          fitted.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="Periodicity" label="Periodicity"
        command="SetPeriodicity" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="From File"/>
          <Entry value="1" text="Detect"/>
          <Entry value="2" text="Off"/>
        </EnumerationDomain>
        <Documentation>
          From File keeps the pairs that the solver's file declares matched. Detect also ties
          patches that match under a translation or a rotation, where neither point is given. Off
          ties none.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="RigidCells" label="Rigid Cells"
        command="SetRigidCells" number_of_elements="1" default_values="None"
        panel_visibility="advanced" panel_widget="rbfmesh_array">
        <ArrayListDomain name="array_list" input_domain_name="cell_arrays" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          A cell array. Cells with the same value other than 0 move as one rigid body.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="FeatureAngle" label="Feature Angle"
        command="SetFeatureAngle" number_of_elements="1" default_values="40"
        panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" max="180"/>
        <Documentation>
          Edges and corners sharper than this angle, in degrees, are features. Those of the mesh go
          to those of the target.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Criterion" label="Criterion"
        command="SetCriterion" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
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
        command="SetMaxNonOrthogonality" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" max="90"/>
        <Documentation>
          The limit for finite volumes, in degrees. 0 takes that of an OpenFOAM case's
          meshQualityDict, or else 70. A mesh past a limit is still valid, and gets a warning.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="MaxSkewness" label="Max Skewness"
        command="SetMaxSkewness" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The limit for finite volumes. 0 takes that of an OpenFOAM case's meshQualityDict, or
          else 4.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="MinScaledJacobian" label="Min Scaled Jacobian"
        command="SetMinScaledJacobian" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" max="1"/>
        <Documentation>
          The limit for finite elements. 0 sets none.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Optimization" label="Optimization"
        command="SetOptimization" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Preserve Shape"/>
          <Entry value="1" text="Ideal Shape"/>
          <Entry value="2" text="Off"/>
        </EnumerationDomain>
        <Documentation>
          What untangling and optimisation aim at. Preserve Shape keeps each cell like its shape in
          the input, so boundary layers survive. Ideal Shape aims at regular cells. Off keeps the
          mesh as interpolation left it.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="GoodShape" label="Good Shape"
        command="SetGoodShape" number_of_elements="1" default_values="-1"
        panel_visibility="advanced" panel_widget="rbfmesh_number">
        <DoubleRangeDomain name="range" min="0" max="1"/>
        <Documentation>
          The ShapePreservation that the optimiser pursues for every cell, whatever that costs. With
          -1, or auto, it works only round poor cells and aims a little above the worst.
        </Documentation>
        <Hints>
          <Slider min="0.5" max="1" automatic="-1" found="optimizer/goal"/>
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="OutputPointsPrecision" label="Output Points Precision"
        command="SetOutputPointsPrecision" number_of_elements="1" default_values="1"
        panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Single"/>
          <Entry value="1" text="Double"/>
          <Entry value="2" text="Same as Input"/>
        </EnumerationDomain>
        <Documentation>
          The type of the output's coordinates. Single precision can flatten thin cells; validity is
          judged after rounding.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="IterateMemory" label="Iterate Memory"
        command="SetIterateMemory" number_of_elements="1" default_values="256"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          The megabytes that each process may spend on keeping iterates, for Show Iteration and the
          numbered quality arrays. Iterates that do not fit are left out, and the report says so.
          The first iterate and the result are always kept.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="DenseSolveMemory" label="Dense Solve Memory"
        command="SetDenseSolveMemory" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          The megabytes that a dense solve may take. A job that needs more is refused before it
          starts. 0 allows half of the memory that is free.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="TimeLimit" label="Time Limit"
        command="SetTimeLimit" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          Seconds of wall time after which smoothing and optimisation stop, and the best mesh so far
          is returned with a warning. 0 sets no limit.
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

      <StringVectorProperty name="Status" label="Status" command="GetStatus"
        information_only="1" number_of_elements="1" default_values="NotRun"
        panel_visibility="scripts">
        <Documentation>
          How the last run ended: NotRun, Valid, Inverted, Overlapping, Missed, Error or Cancelled.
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

      <!-- The panel skips a visibility it does not know; "never" would hide them from Python. -->
      <PropertyGroup label="" panel_widget="rbfmesh_fit">
        <Property name="Input"/>
      </PropertyGroup>
      <PropertyGroup label="Patches to fit; with none ticked, all">
        <Property name="Patches"/>
      </PropertyGroup>
      <PropertyGroup label="Report" panel_widget="rbfmesh_report">
        <Property name="ShowIteration"/>
      </PropertyGroup>
      <PropertyGroup label="Resources (memory in MB)">
        <Property name="OutputPointsPrecision"/>
        <Property name="IterateMemory"/>
        <Property name="DenseSolveMemory"/>
        <Property name="TimeLimit"/>
        <Property name="NumberOfThreads"/>
      </PropertyGroup>

      <OutputPort index="0" name="Mesh"/>
      <OutputPort index="1" name="History"/>
      <OutputPort index="2" name="Data Sites"/>

      <Hints>
        <ShowInMenu category="RBF Mesh"/>
        <RepresentationType view="RenderView" type="Surface With Edges" port="0"/>
        <StatusAtHead/>
        <QualityDisplay array="ShapePreservation"/>
        <View type="None" port="1"/>
        <View type="None" port="2"/>
        <Representation view="XYChartView" type="RBFMeshHistoryRepresentation" port="1"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
