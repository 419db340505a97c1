import re
from math import pi

import numpy as np
import pytest
from OCP.BRepBuilderAPI import BRepBuilderAPI_NurbsConvert
from OCP.BRepPrimAPI import BRepPrimAPI_MakeSphere
from OCP.gp import gp_Ax1, gp_Ax2, gp_Dir, gp_Pnt, gp_Trsf, gp_Vec
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_StepModelType
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from tests.geometry.brep.shapes import box, cut, cylinder, loose_faces, save_iges, save_step
from tests.support import texts
from truespin.errors import InputError
from truespin.geometry.brep import read
from truespin.geometry.brep.exact import shape_of
from truespin.geometry.brep.integration import integrate
from truespin.geometry.brep.opening import opened
from truespin.geometry.brep.topology import compound
from truespin.geometry.brep.weighing import weighed
from truespin.geometry.brep.write import brep_bytes
from truespin.geometry.integrals import mesh_properties
from truespin.geometry.read import read_solid

RING = cut(cylinder(20, 10), cylinder(5, 10))
RING_VOLUME = pi * (20**2 - 5**2) * 10


def volumes(bodies):
    return [body.properties.volume * 1e9 for body in bodies]


def read_bodies(path, unit):
    source, model = opened(path, unit)
    model = weighed(model, path)
    return source, model.bodies, texts(model, "note"), texts(model)


def bodies_from_shape(shape, unit, name):
    model = read.bodies_from_shape(shape, unit, name)
    return model.bodies, texts(model, "note"), texts(model)


def test_a_ring_has_its_closed_form_and_nothing_is_printed(tmp_path, capfd):
    path = save_step(tmp_path / "Läufer ø40.step", RING)
    capfd.readouterr()
    source, (body,), notes, warnings = read_bodies(path, None)
    assert (source.format, body.name, notes, warnings) == ("STEP", "Läufer ø40", (), ())
    assert volumes([body]) == pytest.approx([RING_VOLUME], rel=1e-10)
    assert body.properties.inertia[2, 2] * 1e15 == pytest.approx(RING_VOLUME * (20**2 + 5**2) / 2, rel=1e-9)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("stored_as", ["cylinders", "splines", "surfaces of revolution"])
def test_the_centre_does_not_depend_on_how_surfaces_are_stored(tmp_path, stored_as):
    drum = cut(cylinder(200, 100), cylinder(20, 100, (100, 30, 0)))
    if stored_as == "surfaces of revolution":
        (body,) = read_bodies(save_iges(tmp_path / "drum.igs", drum), None)[1]
        found = body.properties
    else:
        found = integrate(BRepBuilderAPI_NurbsConvert(drum).Shape() if stored_as == "splines" else drum)
    assert found.center * 1e3 == pytest.approx([-100 / 99, -30 / 99, 50], abs=1e-5)
    polar = pi * 100 * (200**4 / 2 - 20**4 / 2 - 20**2 * (100**2 + 30**2))
    assert found.inertia_about([0, 0, 0])[2, 2] * 1e15 == pytest.approx(polar, rel=1e-6)
    assert found.inertia_about([0, 0, 0])[0, 2] * 1e15 == pytest.approx(pi * 400 * 100**2 * 50, rel=1e-5)


def test_a_declared_unit_is_used_unless_another_is_given(tmp_path):
    path = save_step(tmp_path / "box.step", box(1, 2, 3, (1, 0, 0)))
    path.write_text(path.read_text().replace(".MILLI.", ".CENTI."))
    source, (body,), _, _ = read_bodies(path, None)
    assert (source.unit, *body.properties.center) == pytest.approx((0.01, 0.015, 0.01, 0.015))
    source, (body,), _, _ = read_bodies(path, 1.0)
    assert (source.unit_basis, body.properties.volume) == ("given", pytest.approx(6))


def test_a_step_file_with_no_unit_says_that_it_is_assumed(tmp_path):
    path = save_step(tmp_path / "box.step", box(1, 2, 3))
    path.write_text(re.sub(r"GLOBAL_UNIT_ASSIGNED_CONTEXT\s*\(\(.*?\)\)", "", path.read_text(), flags=re.S))
    source, bodies, _, _ = read_bodies(path, None)
    assert (source.unit_basis, volumes(bodies)) == ("assumed", pytest.approx([6]))


def test_iges_in_inches_is_sewn(tmp_path):
    source, bodies, notes, _ = read_bodies(save_iges(tmp_path / "ring.igs", RING, unit="IN"), None)
    assert (source.format, source.unit) == ("IGES", pytest.approx(0.0254))
    assert volumes(bodies) == pytest.approx([RING_VOLUME], rel=1e-5)
    assert "Sewed the 4 loose surfaces" in notes[0]


def fan():
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    tool = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    root, inner, blade = tool.NewShape(), tool.NewShape(), tool.AddShape(box(2, 2, 2, (9, -1, -1)), False)
    TDataStd_Name.Set_s(blade, TCollection_ExtendedString("Flügel", True))
    turn, lift = gp_Trsf(), gp_Trsf()
    turn.SetRotation(gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1)), pi / 2)
    lift.SetTranslation(gp_Vec(1, 0, 30))
    tool.AddComponent(inner, blade, TopLoc_Location())
    tool.AddComponent(inner, blade, TopLoc_Location(turn))
    tool.AddComponent(root, inner, TopLoc_Location(lift))
    tool.UpdateAssemblies()
    return document


def test_an_assembly_in_several_files_needs_them_all(tmp_path):
    writer = STEPCAFControl_Writer()
    writer.Transfer(fan(), STEPControl_StepModelType.STEPControl_AsIs, "part-")
    writer.Write(str(tmp_path / "fan.step"))
    assert volumes(read_bodies(tmp_path / "fan.step", None)[1]) == pytest.approx([8, 8])
    next(tmp_path.glob("part-*")).unlink()
    with pytest.raises(InputError, match="another file"):
        read_bodies(tmp_path / "fan.step", None)


@pytest.mark.parametrize("unit", [None, 0.01])
def test_an_assembly_places_each_instance(tmp_path, unit):
    STEPCAFControl_Writer().Perform(fan(), str(tmp_path / "fan.step"))
    _, bodies, _, _ = read_bodies(tmp_path / "fan.step", unit)
    assert [body.name for body in bodies] == ["Flügel", "Flügel"]
    for body, center in zip(bodies, [(11, 0, 30), (1, 10, 30)], strict=True):
        for properties in (body.properties, mesh_properties(body.mesh), integrate(shape_of(body))):
            assert properties.center / (unit or 1e-3) == pytest.approx(center, abs=1e-9)


@pytest.mark.parametrize(
    "save",
    [save_step, save_iges, lambda path, shape: save_iges(path, *loose_faces(shape))],
    ids=["step", "iges", "iges without groups"],
)
@pytest.mark.parametrize(
    "cavity", [box(2, 2, 2, (6, 4, 4)), BRepPrimAPI_MakeSphere(gp_Pnt(7, 5, 5), 2).Solid()]
)
def test_a_cavity_is_kept(tmp_path, save, cavity):
    _, (body,), _, warnings = read_bodies(save(tmp_path / "hollow", cut(box(10, 10, 10), cavity)), None)
    void = integrate(cavity).volume * 1e9
    assert (volumes([body]), warnings) == (pytest.approx([1000 - void]), ())
    assert body.properties.center[0] * 1e3 == pytest.approx((5000 - 7 * void) / (1000 - void))


def test_a_body_in_a_bore_and_bodies_that_touch_stay_apart(tmp_path):
    shapes = compound([RING, cylinder(4, 6, (0, 0, 2)), box(5, 5, 5, (30, 0, 0)), box(5, 5, 5, (35, 0, 0))])
    _, bodies, _, _ = read_bodies(save_iges(tmp_path / "four.igs", shapes), None)
    assert volumes(bodies) == pytest.approx([RING_VOLUME, pi * 96, 125, 125], rel=1e-5)


def test_an_inside_out_solid_is_turned():
    bodies, notes, _ = bodies_from_shape(cut(box(4, 4, 4), box(1, 1, 1, (1, 1, 1))).Reversed(), 1e-3, "cube")
    assert volumes(bodies) == pytest.approx([63])
    assert "inverted normals" in notes[0]


def test_a_mirrored_shape_in_inches():
    mirror = gp_Trsf()
    mirror.SetMirror(gp_Ax2(gp_Pnt(), gp_Dir(1, 0, 0)))
    (body,), _, _ = bodies_from_shape(box(1, 1, 1).Moved(TopLoc_Location(mirror), False), 0.0254, "cube")
    assert (body.properties.volume, body.properties.center[0]) == pytest.approx((0.0254**3, -0.0127))


def test_a_wide_seam_is_sewn_with_a_warning():
    faces = [*loose_faces(box(10, 10, 10))[:5], loose_faces(box(10, 10, 10.005))[5]]
    bodies, _, (warning,) = bodies_from_shape(compound(faces), 1e-3, "cube")
    assert volumes(bodies) == pytest.approx([1000], rel=1e-3)
    assert "10 µm" in warning


@pytest.mark.parametrize(("save", "name"), [(save_iges, "open.igs"), (save_step, "open.step")])
def test_a_part_with_a_face_missing_is_closed_and_bounded(tmp_path, save, name):
    solid = read_solid(save(tmp_path / name, compound(loose_faces(RING)[:1] + loose_faces(RING)[2:])))
    assert "1 gap was closed around (0, 0, 10) mm" in texts(solid)[0]
    assert solid.properties.volume * 1e9 == pytest.approx(RING_VOLUME, rel=1e-3)
    assert np.linalg.norm(solid.properties.center - [0, 0, 5e-3]) < 1e-6 < solid.uncertainty.gaps


def test_an_open_part_that_is_excluded_leaves_no_uncertainty(tmp_path):
    housing = compound(loose_faces(box(50, 50, 20, (-25, -25, -5)))[:5])
    path = save_iges(tmp_path / "pump.igs", RING, housing)
    rotor, opened = read_solid(path).bodies
    solid = read_solid(path, exclude=[opened.name])
    assert (volumes(solid.bodies), solid.uncertainty.gaps) == (pytest.approx([RING_VOLUME], rel=1e-5), 0)
    assert not any("open" in warning for warning in texts(solid))
    with pytest.raises(InputError, match="is open, so it cannot be written"):
        brep_bytes([rotor, opened], "STEP", 1e-3)


def test_a_flat_surface_alone_is_refused_with_its_place(tmp_path):
    with pytest.raises(InputError, match=r"no solid.* around \(0, 5, 5\) mm"):
        read_bodies(save_step(tmp_path / "surface.step", loose_faces(box(10, 10, 10))[0]), None)


def test_a_construction_surface_is_left_out_with_a_warning(tmp_path):
    path = save_step(tmp_path / "ring.step", compound([RING, loose_faces(box(90, 90, 90))[0]]))
    _, bodies, _, (warning,) = read_bodies(path, None)
    assert volumes(bodies) == pytest.approx([RING_VOLUME])
    assert "1 open surface" in warning


@pytest.mark.parametrize("save", [save_step, save_iges])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_saved_by_an_editor(tmp_path, save, encoding):
    path = save(tmp_path / "box", box(1, 2, 3))
    path.write_text(path.read_text() + "\n", encoding=encoding, newline="\r\n")
    assert volumes(read_bodies(path, None)[1]) == pytest.approx([6])


def test_iges_with_trailing_spaces_and_accents(tmp_path):
    path = save_iges(tmp_path / "box.igs", box(1, 2, 3))
    path.write_text(path.read_text().replace("Open", "Öpén").replace("\n", "  \n"), encoding="utf-8")
    assert volumes(read_bodies(path, None)[1]) == pytest.approx([6])


def test_a_body_of_triangles_in_step_is_not_dropped_without_a_word(tmp_path):
    path = save_step(tmp_path / "box.step", box(1, 2, 3))
    path.write_text(path.read_text().replace("DATA;", "DATA;\n#9999 = TESSELLATED_SOLID('cap',(),$);"))
    assert "only as triangles" in read_bodies(path, None)[3][0]


def without_line(text, pattern):
    return re.sub(rf"(?m)^.*{pattern}.*\n", "", text, count=1)


@pytest.mark.parametrize(
    ("save", "spoil", "cause"),
    [
        (save_step, lambda text: "", "empty"),
        (save_step, lambda text: "<!DOCTYPE html><html>", "neither STEP"),
        (save_step, lambda text: text[: len(text) // 2], "cut short"),
        (
            save_step,
            lambda text: text[: text.index("DATA;")] + "DATA;ENDSEC;END-ISO-10303-21;",
            "damaged|no solid",
        ),
        (save_step, lambda text: without_line(text, "ADVANCED_FACE"), "damaged"),
        (save_step, lambda text: without_line(text, "MANIFOLD_SOLID_BREP"), "damaged"),
        (save_step, lambda text: text.replace("(1.,2.,3.)", "(NaN,2.,3.)"), "damaged"),
        (save_step, lambda text: text.replace("(1.,2.,3.)", "(1.E999,2.,3.)"), "damaged"),
        (
            save_step,
            lambda text: re.sub(r"VERTEX_POINT\('',#\d+", "VERTEX_POINT('',#1", text, count=1),
            "damaged",
        ),
        (save_iges, lambda text: text[: len(text) // 2], "cut short"),
        (save_iges, lambda text: without_line(text, "P0000020"), "lines that it lists"),
    ],
)
def test_bad_files_give_their_cause(tmp_path, save, spoil, cause):
    path = save(tmp_path / "bad", compound([box(1, 2, 3), box(1, 1, 1, (5, 0, 0))]))
    path.write_text(spoil(path.read_text()))
    with pytest.raises(InputError, match=cause) as refusal:
        read_bodies(path, None)
    assert refusal.value.file == str(path)
