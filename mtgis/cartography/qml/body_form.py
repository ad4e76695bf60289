"""The form in which a body is digitised: titles with units, defaults and constraints."""

from __future__ import annotations

from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from ..catalog import LAMELLA_KEYS


class Field(NamedTuple):
    """`default` and `condition` are QGIS expressions; `rule` is the condition in words."""

    title: str
    default: str = ""
    condition: str = ""
    rule: str = ""


def lamella(title: str, test: str, rule: str) -> Field:
    none, each = (
        " AND ".join(f'"{key}" IS {state}' for key in LAMELLA_KEYS)
        for state in ("NULL", "NOT NULL")
    )
    return Field(title, "", f"({none}) OR ({each} AND {test})", f"give all four or none{rule}")


def needed(title: str, default: str, test: str, rule: str) -> Field:
    return Field(title, default, f"coalesce({test}, false)", rule)


MAIN = {
    "name": Field("Name", "'{noun} ' || (count(1) + 1)"),
    "top_m": needed("Top (depth in m)", "500", '"top_m" IS NOT NULL', "depths count downward"),
    "bottom_m": needed("Bottom (depth in m)", "2000", '"bottom_m" > "top_m"', "below the top"),
    "depth_from": Field(
        "Depths count from (datum or ground)",
        condition="""coalesce(lower("depth_from"), '') IN ('', 'datum', 'ground')""",
        rule="datum, which is the default, or ground",
    ),
    "resistivity": needed("Resistivity (Ω m)", "1", '"resistivity" > 0', "above 0"),
    "priority": Field("Priority (the higher wins)", "0"),
    "free": Field("Free in a fit (such as resistivity, top)"),
}
WIDTH = {"width_m": needed("Width on the map (m)", "500", '"width_m" > 0', "above 0")}
DIP = {
    "dip_deg": Field(
        "Dip (°; empty is upright)",
        condition='"dip_deg" IS NULL OR ("dip_deg" > 0 AND "dip_deg" <= 90)',
        rule="above 0, and at most 90",
    ),
    "dip_azimuth_deg": Field(
        "Towards (° from true north)",
        condition='coalesce("dip_deg", 90) >= 90 OR "dip_azimuth_deg" IS NOT NULL',
        rule="a dipping body needs it",
    ),
}
LAMELLAE = {
    "lamella_resistivity": lamella("Resistivity (Ω m)", '"lamella_resistivity" > 0', "; above 0"),
    "lamella_azimuth_deg": lamella("Azimuth (° from true north)", "true", ""),
    "lamella_width_m": lamella("Width (m)", '"lamella_width_m" > 0', "; above 0"),
    "lamella_spacing_m": lamella(
        "Centre to centre (m)", '"lamella_spacing_m" > "lamella_width_m"', "; more than the width"
    ),
}
#: Each layer's name for one feature, and its groups of fields.
FORMS = {
    "bodies": ("Body", {"Body": MAIN, "Dip": DIP, "Lamellae (optional)": LAMELLAE}),
    "faults": ("Fault", {"Fault": MAIN | WIDTH, "Dip": DIP}),
}


def add_form(root: Element, layer: str) -> None:
    noun, groups = FORMS[layer]
    root.set("styleCategories", root.get("styleCategories", "") + "|Fields|Forms")
    SubElement(root, "editorlayout").text = "tablayout"
    SubElement(root, "previewExpression").text = '"name"'
    form, widgets, aliases, defaults, constraints, conditions = (
        SubElement(root, tag)
        for tag in (
            "attributeEditorForm", "fieldConfiguration", "aliases", "defaults", "constraints",
            "constraintExpressions",
        )
    )  # fmt: skip
    for title, fields in groups.items():
        group = SubElement(form, "attributeEditorContainer", name=title, groupBox="1")
        group.attrib |= {"columnCount": "1", "showLabel": "1"}
        for name, field in fields.items():
            SubElement(group, "attributeEditorField", name=name, index="-1", showLabel="1")
            SubElement(SubElement(widgets, "field", name=name), "editWidget", type="TextEdit")
            SubElement(aliases, "alias", field=name, name=field.title)
            SubElement(defaults, "default", field=name, expression=field.default.format(noun=noun))
            if field.condition:  # 4 is an expression, and the strength 1 enforces it
                SubElement(constraints, "constraint", field=name, constraints="4", exp_strength="1")
                SubElement(
                    conditions, "constraint", field=name, exp=field.condition, desc=field.rule
                )
