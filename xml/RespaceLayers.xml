<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="RespaceLayers" class="vtkRBFMeshRespaceLayers" label="Respace Layers">
      <Documentation short_help="Give a wall's layers a new first height."
        long_help="Give a wall's layers a new first height.">
        Moves the points of the layers on a wall along their own lines, so that the first cell has
        a new height and the rest grow evenly into the mesh beyond. The cells and the wall stay as
        they are. The outputs are those of RBF Mesh Adaptation.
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
        <InputArrayDomain name="point_arrays" attribute_type="point" number_of_components="1"
          optional="1"/>
        <Documentation>
          The mesh to move. A volume, planar or shell mesh: unstructured, structured or polygonal,
          alone or in blocks.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="Patches" label="Patches" command="AddPatch"
        clean_command="RemoveAllPatches" repeat_command="1" number_of_elements_per_command="1"
        number_of_elements="1" default_values="" panel_widget="rbfmesh_patches">
        <Documentation>
          The walls, named as in Move Boundary. Giving none lists those that there are.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="FirstHeight" label="First Height"
        command="SetFirstHeight" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The length of the first edge that rises from each point of the walls.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="HeightArray" label="Height Array"
        command="SetHeightArray" number_of_elements="1" default_values="None"
        panel_widget="rbfmesh_array">
        <ArrayListDomain name="array_list" input_domain_name="point_arrays" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          A point array with a height for each point of the walls, in the place of First Height.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="ShowIteration" label="Show Iteration"
        command="SetShowIteration" number_of_elements="1" default_values="-1">
        <IntRangeDomain name="range" min="-1"/>
        <Documentation>
          -1 shows the result. A number from the Iteration column of the history shows the mesh as
          that iteration left it, without solving again.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Criterion" label="Criterion"
        command="SetCriterion" number_of_elements="1" default_values="0">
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

      <DoubleVectorProperty name="FeatureAngle" label="Feature Angle"
        command="SetFeatureAngle" number_of_elements="1" default_values="40"
        panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" max="180"/>
        <Documentation>
          The boundary is split into patches where neighbouring faces meet at more than this angle,
          in degrees.
        </Documentation>
      </DoubleVectorProperty>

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

      <StringVectorProperty name="Report" label="Report" command="GetReport"
        information_only="1" number_of_elements="1" default_values="{}"
        panel_visibility="scripts">
        <Documentation>
          The figures of the last run, as one JSON object.
        </Documentation>
      </StringVectorProperty>

      <PropertyGroup label="Walls: click or tick them">
        <Property name="Patches"/>
      </PropertyGroup>
      <PropertyGroup label="Report" panel_widget="rbfmesh_report">
        <Property name="ShowIteration"/>
      </PropertyGroup>

      <OutputPort index="0" name="Mesh"/>
      <OutputPort index="1" name="History"/>
      <OutputPort index="2" name="Data Sites"/>

      <Hints>
        <ShowInMenu category="RBF Mesh"/>
        <RepresentationType view="RenderView" type="Surface With Edges" port="0"/>
        <QualityDisplay array="Quality"/>
        <View type="None" port="1"/>
        <View type="None" port="2"/>
        <Representation view="XYChartView" type="RBFMeshHistoryRepresentation" port="1"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
