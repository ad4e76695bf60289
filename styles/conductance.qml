<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0">
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="rule0" label="&lt; 1 S" filter="&quot;conductance_s&quot; &lt; 1 AND NOT &quot;poor_fit&quot;" symbol="0" />
   <rule key="rule1" label="1 – 3 S" filter="&quot;conductance_s&quot; &gt;= 1 AND &quot;conductance_s&quot; &lt; 3 AND NOT &quot;poor_fit&quot;" symbol="1" />
   <rule key="rule2" label="3 – 10 S" filter="&quot;conductance_s&quot; &gt;= 3 AND &quot;conductance_s&quot; &lt; 10 AND NOT &quot;poor_fit&quot;" symbol="2" />
   <rule key="rule3" label="10 – 30 S" filter="&quot;conductance_s&quot; &gt;= 10 AND &quot;conductance_s&quot; &lt; 30 AND NOT &quot;poor_fit&quot;" symbol="3" />
   <rule key="rule4" label="30 – 100 S" filter="&quot;conductance_s&quot; &gt;= 30 AND &quot;conductance_s&quot; &lt; 100 AND NOT &quot;poor_fit&quot;" symbol="4" />
   <rule key="rule5" label="100 – 300 S" filter="&quot;conductance_s&quot; &gt;= 100 AND &quot;conductance_s&quot; &lt; 300 AND NOT &quot;poor_fit&quot;" symbol="5" />
   <rule key="rule6" label="300 – 1000 S" filter="&quot;conductance_s&quot; &gt;= 300 AND &quot;conductance_s&quot; &lt; 1000 AND NOT &quot;poor_fit&quot;" symbol="6" />
   <rule key="rule7" label="1000 – 3000 S" filter="&quot;conductance_s&quot; &gt;= 1000 AND &quot;conductance_s&quot; &lt; 3000 AND NOT &quot;poor_fit&quot;" symbol="7" />
   <rule key="rule8" label="3000 – 10000 S" filter="&quot;conductance_s&quot; &gt;= 3000 AND &quot;conductance_s&quot; &lt; 10000 AND NOT &quot;poor_fit&quot;" symbol="8" />
   <rule key="rule9" label="10000 – 30000 S" filter="&quot;conductance_s&quot; &gt;= 10000 AND &quot;conductance_s&quot; &lt; 30000 AND NOT &quot;poor_fit&quot;" symbol="9" />
   <rule key="rule10" label="≥ 30000 S" filter="&quot;conductance_s&quot; &gt;= 30000 AND NOT &quot;poor_fit&quot;" symbol="10" />
   <rule key="rule11" label="poor fit" filter="&quot;poor_fit&quot;" symbol="11" />
  </rules>
  <symbols>
   <symbol type="line" name="0" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.12" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="39,37,122,255" />
        <Option name="line_width" type="QString" value="0.9" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="1" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.12" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="50,84,171,255" />
        <Option name="line_width" type="QString" value="0.9" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="2" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.12" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="62,132,198,255" />
        <Option name="line_width" type="QString" value="0.9" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="3" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.12" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="97,179,218,255" />
        <Option name="line_width" type="QString" value="0.9" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="4" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.12" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="152,216,214,255" />
        <Option name="line_width" type="QString" value="0.9" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="5" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.12" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="214,230,153,255" />
        <Option name="line_width" type="QString" value="0.9" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="6" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.12" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="249,209,87,255" />
        <Option name="line_width" type="QString" value="0.9" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="7" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.12" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="248,160,66,255" />
        <Option name="line_width" type="QString" value="0.9" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="8" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.12" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="233,104,54,255" />
        <Option name="line_width" type="QString" value="0.9" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="9" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.12" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="198,47,39,255" />
        <Option name="line_width" type="QString" value="0.9" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="10" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.12" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="143,10,38,255" />
        <Option name="line_width" type="QString" value="0.9" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="11" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="140,140,140,255" />
        <Option name="line_width" type="QString" value="0.35" />
        <Option name="line_style" type="QString" value="dot" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
  </symbols>
 </renderer-v2>
 <customproperties>
  <Option type="Map">
   <Option name="variableNames" type="StringList">
    <Option type="QString" value="mtgis_scale_default" />
    <Option type="QString" value="mtgis_max_error_default" />
    <Option type="QString" value="mtgis_spread_default" />
    <Option type="QString" value="mtgis_captions_default" />
   </Option>
   <Option name="variableValues" type="StringList">
    <Option type="QString" value="1" />
    <Option type="QString" value="1e30" />
    <Option type="QString" value="1" />
    <Option type="QString" value="1" />
   </Option>
  </Option>
 </customproperties>
 <previewExpression>"station"</previewExpression>
</qgis>
