"""One ordinary input for each task and option, under any code."""

CODES = ("aci318-19", "aci318-02", "aci318-99", "ec2", "ec2-uk")
SYSTEMS = [
    *({"code": code, "fc": "30 MPa", "fy": "500 MPa"} for code in CODES),
    *({"code": code, "fc": "5000 psi", "fy": "60 ksi"} for code in CODES[:3]),
    {"code": "aci318-19", "fc": "80 MPa", "fy": "690 MPa", "unit_weight": "18 kN/m3"},
    {"code": "ec2-uk", "fc": "70 MPa", "fy": "600 MPa", "unit_weight": "18 kN/m3"},
]


def layers(*pairs):
    return [{"area": f"{area} mm2", "depth": f"{depth} mm"} for area, depth in pairs]


WEB = {"web_width": "300 mm", "depth": "600 mm"}
TEE = {**WEB, "flange_width": "900 mm", "flange_depth": "80 mm"}
BOTTOM, BOTH = layers((1500, 540)), layers((400, 50), (1500, 480), (3000, 540))
SHEAR = {"task": "shear", **WEB, "effective_depth": "540 mm", "shear": "300 kN"}
TORSION = {**SHEAR, "task": "torsion", "torsion": "40 kNm", "cover": "40 mm", "link_diameter": "10 mm"}
BAR = {
    "task": "anchorage",
    "bar_diameter": "25 mm",
    "cover": "50 mm",
    "clear_spacing": "60 mm",
    "top_bar": True,
}
LOADS = {"span": "7 m", "dead": "20 kN/m", "live": "12 kN/m"}
FLANGE = {"task": "flange", "web_width": "300 mm", "flange_depth": "160 mm", "span": "7 m"}
TASKS = [
    {"task": "stresses", **WEB, "layers": BOTTOM, "moment": "30 kNm"},
    {"task": "stresses", **WEB, "layers": BOTTOM, "moment": "150 kNm"},
    {"task": "stresses", **TEE, "layers": BOTH, "moment": "350 kNm"},
    {"task": "capacity", **WEB, "layers": BOTTOM, "moment": "250 kNm", "moment_ratio": 0.85},
    {"task": "capacity", **TEE, "layers": BOTH},
    {"task": "capacity", **TEE, "layers": layers((200, 540)), "flange_in_tension": True, "moment": "20 kNm"},
    {"task": "steel", **WEB, "effective_depth": "540 mm", "moment": "250 kNm"},
    {"task": "steel", **TEE, "effective_depth": "520 mm", "extreme_depth": "540 mm", "moment": "1200 kNm"},
    SHEAR,
    {**SHEAR, "layers": BOTTOM, "axial": "200 kN", "link_area": "157 mm2", "link_spacing": "150 mm"},
    {**SHEAR, "link_angle": "45 deg", "axial": "-100 kN", "link_area": "157 mm2", "link_spacing": "150 mm"},
    TORSION,
    {**TORSION, **TEE, "compatibility": True, "axial": "100 kN", "cot_theta": 1.3},
    {**TORSION, "wall_thickness": "70 mm", "shear": "50 kN"},
    BAR,
    {
        **BAR,
        "link_area": "157 mm2",
        "link_spacing": "100 mm",
        "bar_count": 3,
        "stress_ratio": 0.5,
        "bundle": 3,
    },
    {"task": "size", "moment": "250 kNm", "span": "7 m"},
    {"task": "size", "moment": "250 kNm", "effective_depth": "400 mm", "steel_ratio": 0.01},
    {"task": "crack", **WEB, "layers": BOTTOM, "bar_diameter": "25 mm", "moment": "180 kNm"},
    {
        "task": "crack",
        **WEB,
        "depth": "1200 mm",
        "layers": layers((3000, 1130)),
        "bar_diameter": "32 mm",
        "moment": "700 kNm",
    },
    {
        "task": "crack",
        **TEE,
        "flange_in_tension": True,
        "layers": BOTTOM,
        "bar_diameter": "25 mm",
        "moment": "180 kNm",
    },
    {"task": "deflection", **WEB, **LOADS, "layers": BOTTOM, "brittle_finishes": True},
    {
        "task": "deflection",
        **TEE,
        **LOADS,
        "layers": BOTH,
        "supports": "fixed",
        "support_layers": layers((1500, 60)),
    },
    {
        "task": "deflection",
        **WEB,
        **LOADS,
        "span": "3 m",
        "layers": layers((1500, 60)),
        "supports": "cantilever",
    },
    {"task": "forces", **LOADS, "supports": "propped"},
    {"task": "forces", **LOADS, "point_live": "40 kN", "support_width": "300 mm", "depth": "600 mm"},
    {**FLANGE, "beam_spacing": "3 m"},
    {**FLANGE, "shape": "L", "beam_spacing": "3 m", "ends": "both ends continuous"},
    {**FLANGE, "shape": "isolated", "flange_width": "1500 mm"},
    *({"task": "table", "table": name} for name in ("resistance", "ratios", "elastic", "areas", "widths")),
]
