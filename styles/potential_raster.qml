<qgis version="3.22.16" styleCategories="Symbology">
 <pipe>
  <rasterrenderer type="singlebandpseudocolor" band="1" opacity="0.6" alphaBand="-1">
   <rastershader>
    <colorrampshader colorRampType="DISCRETE" classificationMode="2" clip="0">
     <item value="-300.0003" label="&lt; −300 mV" color="#8f0a26" alpha="255" />
     <item value="-100.0001" label="−300 to −100 mV" color="#c62f27" alpha="255" />
     <item value="-30.00003" label="−100 to −30 mV" color="#e96836" alpha="255" />
     <item value="-10.00001" label="−30 to −10 mV" color="#f8a042" alpha="255" />
     <item value="-3.000003" label="−10 to −3 mV" color="#f9d157" alpha="255" />
     <item value="2.999997" label="−3 to 3 mV" color="#d6e699" alpha="255" />
     <item value="9.99999" label="3 to 10 mV" color="#98d8d6" alpha="255" />
     <item value="29.99997" label="10 to 30 mV" color="#61b3da" alpha="255" />
     <item value="99.9999" label="30 to 100 mV" color="#3e84c6" alpha="255" />
     <item value="299.9997" label="100 to 300 mV" color="#3254ab" alpha="255" />
     <item value="inf" label="≥ 300 mV" color="#27257a" alpha="255" />
    </colorrampshader>
   </rastershader>
  </rasterrenderer>
 </pipe>
</qgis>
