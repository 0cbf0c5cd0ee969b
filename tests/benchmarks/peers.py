"""RBF Mesh Adaptation beside SciPy and VTK, which only interpolate. Run by scripts/benchmark."""

import time

import numpy as np
from scipy.interpolate import RBFInterpolator
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonTransforms import vtkThinPlateSplineTransform

from workloads import adaptation, block, boundary_layer, discard, flap, seconds_of, twist
from toolkit import data

VTK_MOST_SITES = 500  # its time grows with their cube, and is seconds already


def with_rbfmesh(mesh, motion):
    runs = []
    for _ in range(3):
        proxy = adaptation(mesh, motion)
        runs.append(seconds_of(proxy))
        points = data.points(proxy.GetClientSideObject().GetOutputDataObject(0)).copy()
        discard(proxy)
    return points, np.median(runs)


def with_scipy(mesh, motion):
    d = 3 if mesh.points[:, 2].any() else 2
    sites, points = mesh.points[mesh.rim], mesh.points.copy()
    moves = motion(sites) - sites
    start = time.perf_counter()
    points[:, :d] += RBFInterpolator(sites[:, :d], moves[:, :d])(points[:, :d])
    return points, time.perf_counter() - start


def with_vtk(mesh, motion):
    sites, points = mesh.points[mesh.rim], vtkPoints()
    points.SetDataTypeToDouble()
    spline = vtkThinPlateSplineTransform()
    spline.SetSourceLandmarks(data.point_cloud(sites).GetPoints())
    spline.SetTargetLandmarks(data.point_cloud(motion(sites)).GetPoints())
    if mesh.points[:, 2].any():
        spline.SetBasisToR()
    cloud = data.point_cloud(mesh.points)
    start = time.perf_counter()
    spline.TransformPoints(cloud.GetPoints(), points)
    seconds = time.perf_counter() - start
    cloud.SetPoints(points)
    return data.points(cloud), seconds


def compare(name, mesh, motion):
    tools = {"RBFMesh": with_rbfmesh, "SciPy": with_scipy}
    if len(mesh.rim) <= VTK_MOST_SITES:
        tools["VTK"] = with_vtk
    ours = None
    for tool, run in tools.items():
        points, seconds = run(mesh, motion)
        ours = ours or seconds
        shapes = mesh.shapes(points)
        error = np.abs(points[mesh.rim] - motion(mesh.points[mesh.rim])).max()
        print(f"| {name} | {len(points):,} | {len(mesh.rim):,} | {tool} | {seconds:.3f} "
              f"| {seconds / ours:.1f} | {shapes.min():.3f} | {(shapes <= 0).sum()} "
              f"| {error:.1g} |", flush=True)


print("| Mesh | Points | Boundary | Tool | Seconds | Ratio | Worst shape | Inverted "
      "| Boundary error |")
print("|---|--:|--:|---|--:|--:|--:|--:|--:|")
compare("Twisted block", block(9), twist())
compare("Twisted block", block(41), twist())
compare("Boundary layer", boundary_layer(200, 60), flap)
compare("Boundary layer", boundary_layer(2000, 100), flap)
