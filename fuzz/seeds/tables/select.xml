<XTbML><ContentClassification><ContentType tc="4">Insured Lives Mortality</ContentType><TableName>Made up</TableName></ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><AxisDef id="Age"><ScaleType tc="3">Age</ScaleType></AxisDef><AxisDef id="Duration"><ScaleType tc="2">Ordinal Date</ScaleType></AxisDef></MetaData>
<Values><Axis t="40"><Axis><Y t="1">0.001</Y><Y t="2">0.002</Y></Axis></Axis><Axis t="41"><Axis><Y t="1"></Y><Y t="2">0.003</Y></Axis></Axis></Values></Table>
<Table><MetaData><AxisDef id="Age"><ScaleType tc="3">Age</ScaleType></AxisDef></MetaData><Values><Axis><Y t="42">0.004</Y><Y t="43">0.5</Y><Y t="44">1</Y></Axis></Values></Table></XTbML>
