<?xml version="1.0" encoding="utf-8"?>
<XTbML>
<ContentClassification><ContentType tc="4">Insured Lives Mortality</ContentType><TableName>Invented</TableName></ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><AxisDef id="Age"/><AxisDef id="Duration"/></MetaData><Values>
<Axis t="30"><Axis><Y t="0">0.000244</Y><Y t="1">0.000339</Y></Axis></Axis>
<Axis t="31"><Axis><Y t="0">0.000269</Y><Y t="1">0.000372</Y></Axis></Axis>
<Axis t="32"><Axis><Y t="0">0.000295</Y><Y t="1">0.000409</Y></Axis></Axis>
<Axis t="33"><Axis><Y t="0">0.000325</Y><Y t="1">0.000451</Y></Axis></Axis>
<Axis t="34"><Axis><Y t="0">0.000358</Y><Y t="1">0.000496</Y></Axis></Axis>
<Axis t="35"><Axis><Y t="0">0.000393</Y><Y t="1">0.000545</Y></Axis></Axis>
<Axis t="36"><Axis><Y t="0">0.000433</Y><Y t="1">0.000599</Y></Axis></Axis>
<Axis t="37"><Axis><Y t="0">0.000476</Y><Y t="1">0.000660</Y></Axis></Axis>
<Axis t="38"><Axis><Y t="0">0.000524</Y><Y t="1">0.000726</Y></Axis></Axis>
<Axis t="39"><Axis><Y t="0">0.000576</Y><Y t="1">0.000798</Y></Axis></Axis>
<Axis t="40"><Axis><Y t="0">0.000633</Y><Y t="1">0.000878</Y></Axis></Axis>
<Axis t="41"><Axis><Y t="0">0.000697</Y><Y t="1">0.000966</Y></Axis></Axis>
<Axis t="42"><Axis><Y t="0">0.000767</Y><Y t="1">0.001062</Y></Axis></Axis>
<Axis t="43"><Axis><Y t="0">0.000843</Y><Y t="1">0.001169</Y></Axis></Axis>
<Axis t="44"><Axis><Y t="0">0.000927</Y><Y t="1">0.001285</Y></Axis></Axis>
<Axis t="45"><Axis><Y t="0">0.001021</Y><Y t="1">0.001414</Y></Axis></Axis>
<Axis t="46"><Axis><Y t="0">0.001123</Y><Y t="1">0.001556</Y></Axis></Axis>
<Axis t="47"><Axis><Y t="0">0.001235</Y><Y t="1">0.001711</Y></Axis></Axis>
<Axis t="48"><Axis><Y t="0">0.001358</Y><Y t="1">0.001882</Y></Axis></Axis>
<Axis t="49"><Axis><Y t="0">0.001494</Y><Y t="1">0.002070</Y></Axis></Axis>
<Axis t="50"><Axis><Y t="0">0.001644</Y><Y t="1">0.002278</Y></Axis></Axis>
<Axis t="51"><Axis><Y t="0">0.001808</Y><Y t="1">0.002506</Y></Axis></Axis>
<Axis t="52"><Axis><Y t="0">0.001989</Y><Y t="1">0.002756</Y></Axis></Axis>
<Axis t="53"><Axis><Y t="0">0.002187</Y><Y t="1">0.003031</Y></Axis></Axis>
<Axis t="54"><Axis><Y t="0">0.002406</Y><Y t="1">0.003334</Y></Axis></Axis>
<Axis t="55"><Axis><Y t="0">0.002647</Y><Y t="1">0.003668</Y></Axis></Axis>
<Axis t="56"><Axis><Y t="0">0.002911</Y><Y t="1">0.004034</Y></Axis></Axis>
<Axis t="57"><Axis><Y t="0">0.003203</Y><Y t="1">0.004438</Y></Axis></Axis>
<Axis t="58"><Axis><Y t="0">0.003523</Y><Y t="1">0.004882</Y></Axis></Axis>
<Axis t="59"><Axis><Y t="0">0.003875</Y><Y t="1">0.005370</Y></Axis></Axis>
<Axis t="60"><Axis><Y t="0">0.004263</Y><Y t="1">0.005907</Y></Axis></Axis>
<Axis t="61"><Axis><Y t="0">0.004689</Y><Y t="1">0.006498</Y></Axis></Axis>
<Axis t="62"><Axis><Y t="0">0.005158</Y><Y t="1">0.007147</Y></Axis></Axis>
<Axis t="63"><Axis><Y t="0">0.005673</Y><Y t="1">0.007862</Y></Axis></Axis>
<Axis t="64"><Axis><Y t="0">0.006241</Y><Y t="1">0.008649</Y></Axis></Axis>
<Axis t="65"><Axis><Y t="0">0.006865</Y><Y t="1">0.009513</Y></Axis></Axis>
<Axis t="66"><Axis><Y t="0">0.007552</Y><Y t="1">0.010464</Y></Axis></Axis>
<Axis t="67"><Axis><Y t="0">0.008307</Y><Y t="1">0.011511</Y></Axis></Axis>
<Axis t="68"><Axis><Y t="0">0.009138</Y><Y t="1">0.012662</Y></Axis></Axis>
<Axis t="69"><Axis><Y t="0">0.010051</Y><Y t="1">0.013928</Y></Axis></Axis>
<Axis t="70"><Axis><Y t="0">0.011056</Y><Y t="1">0.015321</Y></Axis></Axis>
<Axis t="71"><Axis><Y t="0">0.012162</Y><Y t="1">0.016853</Y></Axis></Axis>
<Axis t="72"><Axis><Y t="0">0.013378</Y><Y t="1">0.018539</Y></Axis></Axis>
<Axis t="73"><Axis><Y t="0">0.014716</Y><Y t="1">0.020392</Y></Axis></Axis>
<Axis t="74"><Axis><Y t="0">0.016188</Y><Y t="1">0.022431</Y></Axis></Axis>
<Axis t="75"><Axis><Y t="0">0.017807</Y><Y t="1">0.024675</Y></Axis></Axis>
</Values></Table>
<Table><MetaData><ScalingFactor>0</ScalingFactor><AxisDef id="Age"/></MetaData><Values><Axis>
<Y t="30">0.000349</Y><Y t="31">0.000384</Y><Y t="32">0.000422</Y><Y t="33">0.000465</Y><Y t="34">0.000511</Y>
<Y t="35">0.000562</Y><Y t="36">0.000618</Y><Y t="37">0.000680</Y><Y t="38">0.000748</Y><Y t="39">0.000823</Y>
<Y t="40">0.000905</Y><Y t="41">0.000996</Y><Y t="42">0.001095</Y><Y t="43">0.001205</Y><Y t="44">0.001325</Y>
<Y t="45">0.001458</Y><Y t="46">0.001604</Y><Y t="47">0.001764</Y><Y t="48">0.001940</Y><Y t="49">0.002134</Y>
<Y t="50">0.002348</Y><Y t="51">0.002583</Y><Y t="52">0.002841</Y><Y t="53">0.003125</Y><Y t="54">0.003437</Y>
<Y t="55">0.003781</Y><Y t="56">0.004159</Y><Y t="57">0.004575</Y><Y t="58">0.005033</Y><Y t="59">0.005536</Y>
<Y t="60">0.006090</Y><Y t="61">0.006699</Y><Y t="62">0.007368</Y><Y t="63">0.008105</Y><Y t="64">0.008916</Y>
<Y t="65">0.009807</Y><Y t="66">0.010788</Y><Y t="67">0.011867</Y><Y t="68">0.013054</Y><Y t="69">0.014359</Y>
<Y t="70">0.015795</Y><Y t="71">0.017374</Y><Y t="72">0.019112</Y><Y t="73">0.021023</Y><Y t="74">0.023125</Y>
<Y t="75">0.025438</Y><Y t="76">0.027982</Y><Y t="77">0.030780</Y><Y t="78">0.033858</Y><Y t="79">0.037244</Y>
<Y t="80">1</Y>
</Axis></Values></Table>
</XTbML>
