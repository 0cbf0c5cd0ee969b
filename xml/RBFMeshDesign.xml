<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="RBFMeshDesign" class="vtkRBFMeshDesign" label="RBF Mesh Design">
      <Documentation short_help="Morph a mesh by the values of a design."
        long_help="Morph a mesh by the values of a design.">
        Morphs a mesh by named dimensions and motions: click a face in the view to add one. The
        outputs are those of RBF Mesh Adaptation. Save Data with the ending .json writes the design.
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
        <InputArrayDomain name="point_arrays" attribute_type="point" optional="1"/>
        <Documentation>
          The mesh to move. A volume, planar or shell mesh: unstructured, structured or polygonal,
          alone or in blocks.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="FileName" label="File Name" command="SetFileName"
        number_of_elements="1" default_values="" panel_visibility="advanced">
        <FileListDomain name="files"/>
        <Documentation>
          A design's file. It is read again at each Apply.
        </Documentation>
        <Hints>
          <FileChooser extensions="json" file_description="Designs"/>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="Design" label="Design" command="SetDesign"
        number_of_elements="1" default_values="" panel_visibility="advanced">
        <Documentation>
          The text of a design, in place of a file. A state then holds the whole of it.
        </Documentation>
        <Hints>
          <Widget type="multi_line"/>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="Values" label="Values" command="AddValue"
        clean_command="RemoveAllValues" repeat_command="1" number_of_elements_per_command="2"
        number_of_elements="0" panel_visibility="advanced">
        <Documentation>
          A flat list of text: name, number, name, number. The others are as the design has them, or
          at rest. One move of a lattice has a name such as box.1.2.0.y.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="Properties" label="Properties" command="AddProperty"
        clean_command="RemoveAllProperties" repeat_command="1" number_of_elements_per_command="2"
        number_of_elements="0" panel_visibility="advanced">
        <Documentation>
          A flat list of text: property, value, property, value. They are those of RBF Mesh
          Adaptation, and take the place of the design's own.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="RangesOf" label="Ranges Of" command="AddRangeOf"
        clean_command="RemoveAllRangesOf" repeat_command="1" number_of_elements_per_command="1"
        number_of_elements="0" panel_visibility="advanced">
        <Documentation>
          For each value named, the report says how far it can go with a valid mesh. That takes a
          few dozen morphs at each Apply.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="LeastShape" label="Least Shape" command="SetLeastShape"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" max="1"/>
        <Documentation>
          A range also ends where a cell's ShapePreservation falls below this.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="VolumeSensitivity" label="Volume Sensitivity"
        command="SetVolumeSensitivity" number_of_elements="1" default_values="None"
        panel_visibility="advanced" panel_widget="rbfmesh_array">
        <ArrayListDomain name="array_list" input_domain_name="point_arrays" none_string="None">
          <RequiredProperties>
            <Property function="Input" name="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          A point array of the mesh with an objective's gradient by each point. The report then has
          its gradient by each value.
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

      <IntVectorProperty name="NumberOfThreads" label="Number Of Threads"
        command="SetNumberOfThreads" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          The most threads that each process uses. 0 uses all the cores that it was given. The
          result is the same for any number.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="WaitForMotions" command="SetWaitForMotions" number_of_elements="1"
        default_values="0" is_internal="1" panel_visibility="never"/>
      <IntVectorProperty name="Quiet" command="SetQuiet" number_of_elements="1" default_values="0"
        is_internal="1" panel_visibility="never"/>
      <IntVectorProperty name="WarmStart" command="SetWarmStart" number_of_elements="1"
        default_values="0" is_internal="1" panel_visibility="never"/>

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

      <PropertyGroup label="" panel_widget="rbfmesh_design">
        <Property name="Input"/>
      </PropertyGroup>
      <PropertyGroup label="Values: a name and a number">
        <Property name="Values"/>
      </PropertyGroup>
      <PropertyGroup label="Properties: a name and a value">
        <Property name="Properties"/>
      </PropertyGroup>
      <PropertyGroup label="Ranges and Gradient">
        <Property name="RangesOf"/>
        <Property name="LeastShape"/>
        <Property name="VolumeSensitivity"/>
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
        <StatusAtHead/>
        <QualityDisplay array="ShapePreservation"/>
        <View type="None" port="1"/>
        <View type="None" port="2"/>
        <Representation view="XYChartView" type="RBFMeshHistoryRepresentation" port="1"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
