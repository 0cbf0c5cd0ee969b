"""Puts the quadratic mesh of a bracket on the next revision of its CAD.

The hole in the base moves by more than its diameter, the wall thickens, the fillet grows and the
other hole rises, all at once. Gmsh makes the part; it is in Debian's python3-gmsh.
"""

from __future__ import annotations

from paraview import simple

from toolkit import cad_parts, pictures, session

REVISION = {"hole": 36, "bore": 4, "wall": 11, "fillet": 8, "pin": 36}


def upright(source: session.Proxy) -> session.Proxy:
    turned = simple.Transform(Input=source)
    turned.Transform.Rotate = [-90, 0, 0]
    return turned


def main() -> None:
    folder = session.output_folder()
    session.load_plugin()
    deck = cad_parts.write(folder / "bracket.inp", cad_parts.bracket, size=5, order=2)
    step = cad_parts.write(folder / "revised.step", cad_parts.bracket, **REVISION)
    mesh, revised = simple.OpenDataFile(str(deck)), simple.OpenDataFile(str(step))
    fitted = simple.RBFMeshFit(Input=mesh, Target=revised)
    session.apply(fitted)
    simple.SaveData(str(folder / "revised.inp"), fitted)
    panels = [
        pictures.Panel("The mesh", upright(mesh)),
        pictures.Panel("The new STEP file", upright(revised), has_cells=False),
        pictures.Panel("The same mesh, fitted", upright(fitted), "ShapePreservation"),
    ]
    pictures.side_by_side(panels, folder / "fit-bracket.png", size=(420, 400))
    session.save_state(folder / "fit-bracket.pvsm")
    print(fitted.GetPropertyValue("StatusMessage"))


if __name__ == "__main__":
    main()
