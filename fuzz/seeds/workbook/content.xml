<office:body><table:table table:name="A"><table:table-row table:number-rows-repeated="2">
<table:table-cell table:number-columns-spanned="2" table:number-rows-spanned="2"><text:p>a<text:s text:c="2"/>&lt;&#233;</text:p></table:table-cell>
<table:covered-table-cell/>
<table:table-cell office:value-type="float" office:value="0.5" table:number-columns-repeated="3"/>
<table:table-cell office:value-type="date" office:date-value="2024-02-29T00:00:00"/>
<table:table-cell office:value-type="boolean" office:boolean-value="true"/>
</table:table-row></table:table></office:body>
