<ServerManagerConfiguration>
  <ProxyGroup name="rbfmesh_internal">
    <SourceProxy name="PatchPreview" class="vtkRBFMeshPatchPreview">
      <InputProperty name="Input" command="SetInputConnection"/>
      <InputProperty name="Shown" command="SetShownConnection" clean_command="RemoveShownConnection"/>
      <DoubleVectorProperty name="Probe" command="SetProbe" number_of_elements="4"
        default_values="0 0 0 0"/>
      <StringVectorProperty name="Patches" command="AddPatch" clean_command="RemoveAllPatches"
        repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"/>
      <DoubleVectorProperty name="FeatureAngle" command="SetFeatureAngle" number_of_elements="1"
        default_values="40"/>
      <StringVectorProperty name="Report" command="GetReport" information_only="1"
        number_of_elements="1" default_values="{}"/>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="representations">
    <ChartRepresentationProxy name="RBFMeshHistoryRepresentation"
      class="vtkRBFMeshHistoryRepresentation" base_proxygroup="representations"
      base_proxyname="XYChartRepresentation" processes="client|dataserver|renderserver"
      post_creation="SetChartTypeToLine"/>
  </ProxyGroup>
</ServerManagerConfiguration>
