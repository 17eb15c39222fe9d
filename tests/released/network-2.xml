<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version2" xmlns:groups="http://www.sbml.org/sbml/level3/version1/groups/version1" level="3" version="1" fbc:required="false" groups:required="false">
  <model id="released" fbc:strict="true" name="Every statement that format 2 added" metaid="meta_released">
    <annotation>
      <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
        <rdf:Description rdf:about="#meta_released">
          <bqbiol:is>
            <rdf:Bag>
              <rdf:li rdf:resource="https://identifiers.org/taxonomy/511145" />
            </rdf:Bag>
          </bqbiol:is>
        </rdf:Description>
      </rdf:RDF>
      <entroflux:settings xmlns:entroflux="urn:entroflux" version="2" values="{&quot;name&quot;: &quot;released&quot;, &quot;law&quot;: &quot;entropy&quot;, &quot;clamps&quot;: {}, &quot;presentation&quot;: {&quot;title&quot;: &quot;Every statement that format 2 added&quot;}, &quot;compartments&quot;: [{&quot;id&quot;: &quot;c&quot;, &quot;name&quot;: &quot;cytosol&quot;, &quot;ph&quot;: 7.2, &quot;voltage&quot;: -0.15}]}" />
    </annotation>
    <listOfCompartments>
      <compartment id="c" constant="true" name="cytosol" />
    </listOfCompartments>
    <listOfSpecies>
      <species id="M_sugar___43__" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <entroflux:settings xmlns:entroflux="urn:entroflux" version="2" values="{&quot;compartment&quot;: &quot;&quot;, &quot;id&quot;: &quot;sugar +&quot;, &quot;energy&quot;: -426.7, &quot;energy_sd&quot;: 0.7, &quot;charge&quot;: -1.5, &quot;concentration_given&quot;: true, &quot;concentration_sd&quot;: 0.2}" />
        </annotation>
      </species>
      <species id="M_acid" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" metaid="meta_M_acid">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_M_acid">
              <bqbiol:is>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00186" />
                  <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:16651" />
                </rdf:Bag>
              </bqbiol:is>
            </rdf:Description>
          </rdf:RDF>
          <entroflux:settings xmlns:entroflux="urn:entroflux" version="2" values="{&quot;energy_sd&quot;: 3.0, &quot;concentration_sd&quot;: 0.4}" />
        </annotation>
      </species>
      <species id="M_entroflux_constraint_1" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" name="EASY - 2 HARD &gt;= -1">
        <annotation>
          <entroflux:settings xmlns:entroflux="urn:entroflux" version="1" values="{&quot;compartment&quot;: &quot;&quot;}" />
        </annotation>
      </species>
      <species id="M_entroflux_constraint_2" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" name="floor">
        <annotation>
          <entroflux:settings xmlns:entroflux="urn:entroflux" version="1" values="{&quot;compartment&quot;: &quot;&quot;}" />
        </annotation>
      </species>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="bound_0" value="0" constant="true" />
      <parameter id="bound_1" value="8" constant="true" />
      <parameter id="bound_2" value="-INF" constant="true" />
      <parameter id="bound_3" value="INF" constant="true" />
      <parameter id="bound_4" value="-1" constant="true" />
      <parameter id="bound_5" value="6" constant="true" />
      <parameter id="bound_6" value="7" constant="true" />
    </listOfParameters>
    <listOfReactions>
      <reaction id="R_IN" reversible="false" fast="false" fbc:lowerFluxBound="bound_0" fbc:upperFluxBound="bound_1">
        <listOfProducts>
          <speciesReference species="M_sugar___43__" stoichiometry="1" constant="true" />
        </listOfProducts>
      </reaction>
      <reaction id="R_EASY" reversible="true" fast="false" fbc:lowerFluxBound="bound_2" fbc:upperFluxBound="bound_3" metaid="meta_R_EASY">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_R_EASY">
              <bqbiol:is>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/ec-code/2.7.1.11" />
                </rdf:Bag>
              </bqbiol:is>
            </rdf:Description>
          </rdf:RDF>
          <entroflux:settings xmlns:entroflux="urn:entroflux" version="2" values="{&quot;subsystem&quot;: &quot;&quot;, &quot;energy&quot;: -20.0}" />
        </annotation>
        <listOfReactants>
          <speciesReference species="M_sugar___43__" stoichiometry="1" constant="true" />
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_acid" stoichiometry="2" constant="true" />
          <speciesReference species="M_entroflux_constraint_1" stoichiometry="1" constant="true" />
          <speciesReference species="M_entroflux_constraint_2" stoichiometry="1" constant="true" />
        </listOfProducts>
        <fbc:geneProductAssociation>
          <fbc:or>
            <fbc:geneProductRef fbc:geneProduct="G_b1" />
            <fbc:and>
              <fbc:geneProductRef fbc:geneProduct="G_b2" />
              <fbc:geneProductRef fbc:geneProduct="G_b3" />
            </fbc:and>
          </fbc:or>
        </fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_HARD" reversible="false" fast="false" fbc:lowerFluxBound="bound_0" fbc:upperFluxBound="bound_3">
        <annotation>
          <entroflux:settings xmlns:entroflux="urn:entroflux" version="1" values="{&quot;c&quot;: 1.0}" />
        </annotation>
        <listOfReactants>
          <speciesReference species="M_sugar___43__" stoichiometry="1" constant="true" />
          <speciesReference species="M_entroflux_constraint_1" stoichiometry="2" constant="true" />
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_acid" stoichiometry="2" constant="true" />
          <speciesReference species="M_entroflux_constraint_2" stoichiometry="1" constant="true" />
        </listOfProducts>
      </reaction>
      <reaction id="R_OUT" reversible="false" fast="false" fbc:lowerFluxBound="bound_0" fbc:upperFluxBound="bound_3">
        <listOfReactants>
          <speciesReference species="M_acid" stoichiometry="1" constant="true" />
        </listOfReactants>
      </reaction>
      <reaction id="R_entroflux_constraint_1" reversible="true" fast="false" fbc:lowerFluxBound="bound_4" fbc:upperFluxBound="bound_3">
        <listOfReactants>
          <speciesReference species="M_entroflux_constraint_1" stoichiometry="1" constant="true" />
        </listOfReactants>
      </reaction>
      <reaction id="R_entroflux_constraint_2" reversible="false" fast="false" fbc:lowerFluxBound="bound_5" fbc:upperFluxBound="bound_6">
        <listOfReactants>
          <speciesReference species="M_entroflux_constraint_2" stoichiometry="1" constant="true" />
        </listOfReactants>
      </reaction>
    </listOfReactions>
    <fbc:listOfObjectives fbc:activeObjective="objective">
      <fbc:objective fbc:id="objective" fbc:type="minimize">
        <fbc:listOfFluxObjectives>
          <fbc:fluxObjective fbc:reaction="R_OUT" fbc:coefficient="1" />
        </fbc:listOfFluxObjectives>
      </fbc:objective>
    </fbc:listOfObjectives>
    <fbc:listOfGeneProducts>
      <fbc:geneProduct fbc:id="G_b1" fbc:label="b1" fbc:name="easA" metaid="meta_G_b1">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_G_b1">
              <bqbiol:is>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot/P0A796" />
                </rdf:Bag>
              </bqbiol:is>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_b2" fbc:label="b2" />
      <fbc:geneProduct fbc:id="G_b3" fbc:label="b3" />
    </fbc:listOfGeneProducts>
    <groups:listOfGroups>
      <groups:group groups:id="G_ways" groups:kind="partonomy" groups:name="The easy way" sboTerm="SBO:0000633">
        <groups:listOfMembers>
          <groups:member groups:idRef="R_EASY" />
          <groups:member groups:idRef="G_b1" />
        </groups:listOfMembers>
      </groups:group>
    </groups:listOfGroups>
  </model>
</sbml>
