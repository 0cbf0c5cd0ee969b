<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="BoundarySensitivity" class="vtkRBFMeshSensitivity"
      label="Boundary Sensitivity">
      <Documentation short_help="Carry a solver's volume sensitivity to the boundary."
        long_help="Carry a solver's volume sensitivity to the boundary.">
        An adjoint solver gives an objective's gradient by every point of the mesh. This filter
        gives its gradient by the points of the deformed boundary, when RBF Mesh Adaptation with the
        same settings moves the rest. The output is that boundary, with the point arrays Sensitivity
        and NormalSensitivity.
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
        <InputArrayDomain name="point_arrays" attribute_type="point"/>
        <Documentation>
          The mesh at rest, with the solver's gradient as a point array.
        </Documentation>
      </InputProperty>

      <InputProperty name="DeformedBoundary" label="Deformed Boundary" command="SetInputConnection"
        port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
          <DataType value="vtkDataObjectTree"/>
        </DataTypeDomain>
        <InputArrayDomain name="point_arrays" attribute_type="point" optional="1"/>
        <Documentation>
          The points that the design moves, where they were when the solver ran, as for RBF Mesh
          Adaptation. If it ran on the input itself, use Move Boundary with no motion.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="Report" label="Report" command="GetReport"
        information_only="1" number_of_elements="1" default_values="{}"
        panel_visibility="default">
        <Documentation>
          The figures of the last run, as one JSON object.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="PatchRoles" label="Patch Roles" command="AddPatchRole"
        clean_command="RemoveAllPatchRoles" repeat_command="1" number_of_elements_per_command="2"
        number_of_elements="0" panel_widget="rbfmesh_roles">
        <Documentation>
          A flat list: patch, role, patch, role. A patch is a name in the solver's file, the name of
          a block, or a PatchId. A role is Fixed, Slide or Follow, and overrides the file's patch
          type and Unlisted Boundary.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="VolumeSensitivity" label="Volume Sensitivity"
        command="SetVolumeSensitivity" number_of_elements="1" default_values="None">
        <ArrayListDomain name="array_list" attribute_type="Vectors" input_domain_name="point_arrays"
          none_string="None">
          <RequiredProperties>
            <Property function="Input" name="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          The point array of the mesh that holds the objective's gradient by each point's
          coordinates. Where blocks have copies of a point, each holds the whole of its gradient.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="MatchArray" label="Match Array"
        command="SetMatchArray" number_of_elements="1" default_values="Automatic"
        panel_visibility="advanced" panel_widget="rbfmesh_array">
        <ArrayListDomain name="array_list" input_domain_name="point_arrays" none_string="Automatic">
          <RequiredProperties>
            <Property name="DeformedBoundary" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          The point array of the deformed boundary that says which mesh point each of its points
          stands for: ids if it has one component, displacements if it has two or three. Automatic
          takes the first way of matching that applies.
        </Documentation>
      </StringVectorProperty>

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
          What boundary points without a target do, unless Patch Roles or the file's patch types
          say. Automatic keeps untouched patches at rest, slides those touched only on their rim,
          and lets curved ones that are given in part follow. Fixed holds them all, Slide keeps them
          on their patch, and Follow moves them with the interior.
        </Documentation>
      </IntVectorProperty>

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
          The boundary is split into patches where neighbouring faces meet at more than this angle,
          in degrees.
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
          -1, or auto, it works only round poor cells and aims a little above the worst. Set it to
          0.98 for the best mesh, at many times the cost.
        </Documentation>
        <Hints>
          <Slider min="0.5" max="1" automatic="-1" found="optimizer/goal"/>
        </Hints>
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
      <PropertyGroup label="Patch Roles">
        <Property name="PatchRoles"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="RBF Mesh"/>
        <BoundaryDisplay/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
