# script-version: 2.0
"""The Catalyst pipeline that ships with Fizeau: one picture a call, of the field and the interfaces.

Copy it to start a script of your own. It runs on every rank, inside DIR/catalyst/. Each picture depends on
its own step alone, so a restarted run draws what an unbroken one does.
"""

import os
from typing import Any

import numpy as np
from paraview import catalyst, simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkParallelCore import vtkCommunicator, vtkMultiProcessController

SIZE = [1000, 750]
BLACK, GREY, WHITE = [0.0, 0.0, 0.0], [0.55, 0.55, 0.55], [1.0, 1.0, 1.0]
BLUE, RED = [0.13, 0.32, 0.67], [0.72, 0.09, 0.16]

options = catalyst.Options()
source = simple.TrivialProducer(registrationName="input")
ranks = vtkMultiProcessController.GetGlobalController()


def block() -> Any:
    return source.GetClientSideObject().GetOutputDataObject(0)


def largest(values: Any) -> Any:
    """The maximum of each of the values over the ranks."""
    mine = numpy_to_vtk(np.array(values, dtype=float), deep=True)
    result = mine.NewInstance()
    ranks.AllReduce(mine, result, vtkCommunicator.MAX_OP)
    return vtk_to_numpy(result).copy()


def peaks(name: str) -> Any:
    """The largest finite magnitude of each component of a cell array."""
    array = block().GetCellData().GetArray(name)
    values = np.abs(vtk_to_numpy(array)).reshape(-1, array.GetNumberOfComponents())
    return largest(values.max(axis=0, initial=0, where=np.isfinite(values)))


def field() -> tuple[str, int, float]:
    """The array and component to draw, and its peak: along x in 1D and 2D, and E's strongest in 3D."""
    polarization = block().GetFieldData().GetAbstractArray("polarization")
    name = "H" if polarization and polarization.GetValue(0) == "p" else "E"
    peak = peaks(name)
    axis = 0 if polarization else int(peak.argmax())
    return name, axis, float(peak[axis]) or 1.0


class Curve:
    """1D: the field along z, over the permittivity."""

    def __init__(self, low: Any, high: Any) -> None:
        self.view = simple.CreateView("XYChartView", ViewSize=SIZE, BottomAxisTitle="z", ShowLegend=1)
        self.view.BottomAxisUseCustomRange = self.view.LeftAxisUseCustomRange = 1
        self.view.RightAxisUseCustomRange = 1
        self.view.BottomAxisRangeMinimum, self.view.BottomAxisRangeMaximum = low[2], high[2]
        self.lines = simple.Show(simple.CellCenters(Input=source), self.view, "XYChartRepresentation")
        self.lines.UseIndexForXAxis, self.lines.XArrayName = 0, "Points_Z"

    def draw(self, title: str) -> None:
        name, _, peak = field()
        # Mirrors and plasmas may have the permittivity of their surroundings.
        medium = next((each for each in ("epsilon", "mu") if peaks(each)[0] != 1), "material")
        series = f"{name}_X"
        self.lines.SeriesVisibility = [medium, series]
        self.lines.SeriesLabel = [medium, medium, series, f"{name}x"]
        self.lines.SeriesColor = [medium, *map(str, BLACK), series, *map(str, RED)]
        self.lines.SeriesPlotCorner = [medium, "1", series, "0"]
        self.view.ChartTitle, self.view.LeftAxisTitle, self.view.RightAxisTitle = title, f"{name}x", medium
        self.view.LeftAxisRangeMinimum, self.view.LeftAxisRangeMaximum = -1.1 * peak, 1.1 * peak
        self.view.RightAxisRangeMinimum = 0
        self.view.RightAxisRangeMaximum = 1.25 * max(peaks(medium)[0], 1)


class Map:
    """2D: the field's plane. 3D: its two middle planes along z. The interfaces are drawn on them."""

    def __init__(self, low: Any, high: Any) -> None:
        self.view = simple.CreateView("RenderView", ViewSize=SIZE, OrientationAxesVisibility=0)
        self.view.UseColorPaletteForBackground, self.view.Background = 0, WHITE
        self.view.CameraParallelProjection = 1
        self.view.UseFXAA = 0
        self.view.AxesGrid.Visibility = 1
        self.view.AxesGrid.GridColor = BLACK
        for name in "XYZ":
            setattr(self.view.AxesGrid, f"{name}Title", name.lower())
            for text in ("Title", "Label"):
                setattr(self.view.AxesGrid, f"{name}{text}Color", BLACK)
                setattr(self.view.AxesGrid, f"{name}{text}FontSize", 16)

        flat = low[0] == high[0]
        self.aim(low, high, np.array([-1.0, 0, 0] if flat else [-0.8, 0.45, -0.4]))
        planes = [source] if flat else [self.cut(source, axis, [0.5], low, high) for axis in (0, 1)]
        self.colours = simple.GetColorTransferFunction("field", ColorSpace="Lab", VectorMode="Component",
                                                       AutomaticRescaleRangeMode="Never")
        self.surfaces = [self.show(plane, LookupTable=self.colours) for plane in planes]
        materials = block().GetFieldData().GetAbstractArray("materials").GetNumberOfValues()
        levels = [number + 0.49 for number in range(materials)]  # off the values that `outline` takes
        for plane in planes:
            self.show(self.contour(plane, levels), LineWidth=3, AmbientColor=BLACK)
        if not flat:
            # A wire cage: ranks would blend a translucent surface, and the axes with it, in another order.
            interfaces = self.contour(source, levels)
            for axis in (0, 1):
                wires = self.cut(interfaces, axis, np.linspace(0.02, 0.98, 12), low, high)
                self.show(wires, AmbientColor=GREY)

        self.legend = simple.GetScalarBar(self.colours, self.view)
        simple.SetProperties(self.legend, Visibility=1, TitleColor=BLACK, LabelColor=BLACK, ComponentTitle="",
                             WindowLocation="Any Location", Position=[0.89, 0.25], ScalarBarLength=0.5,
                             RangeLabelFormat="%.3g")
        self.title = simple.Text()
        simple.Show(self.title, self.view, Color=BLACK, FontSize=20, WindowLocation="Upper Center")

    def aim(self, low: Any, high: Any, towards_eye: Any) -> None:
        """With z to the right and y up, and room for the labels and the legend."""
        size = high - low
        right = np.cross([0, 1, 0], towards_eye)
        right /= np.linalg.norm(right)
        up = np.cross(towards_eye / np.linalg.norm(towards_eye), right)
        height = max(np.abs(up) @ size / 0.8, np.abs(right) @ size / 0.76 * SIZE[1] / SIZE[0])
        centre = (low + high) / 2 + 0.05 * height * right
        self.view.CameraFocalPoint = list(centre)
        self.view.CameraPosition = list(centre + 3 * np.linalg.norm(size) * towards_eye)
        self.view.CameraViewUp, self.view.CameraParallelScale = [0, 1, 0], height / 2

    @staticmethod
    def cut(data: Any, axis: int, fractions: Any, low: Any, high: Any) -> Any:
        """At those fractions of an axis, through the centres of cells so that no two ranks share one."""
        spacing = block().GetSpacing()[0]
        plane = simple.Slice(Input=data, Triangulatetheslice=0)
        cells = round((high[axis] - low[axis]) / spacing)
        plane.SliceType.Origin = list(low + spacing / 2)
        plane.SliceOffsetValues = sorted({spacing * int(cells * fraction) for fraction in fractions})
        plane.SliceType.Normal = list(np.eye(3)[axis])
        return plane

    @staticmethod
    def contour(data: Any, levels: list[float]) -> Any:
        return simple.Contour(Input=data, ContourBy=["POINTS", "outline"], Isosurfaces=levels,
                              ComputeNormals=0, ComputeScalars=0)

    def show(self, data: Any, **style: Any) -> Any:
        plain = {"Representation": "Surface", "ColorArrayName": ["POINTS", ""], "Ambient": 1, "Diffuse": 0}
        return simple.Show(data, self.view, **(plain | style))

    def draw(self, title: str) -> None:
        name, axis, peak = field()
        self.colours.VectorComponent = axis
        self.colours.RGBPoints = [-peak, *BLUE, 0, 0.97, 0.97, 0.97, peak, *RED]
        for surface in self.surfaces:
            surface.ColorArrayName = ["CELLS", name]
        self.legend.Title, self.title.Text = name + "xyz"[axis], title


def make_picture() -> Curve | Map:
    simple._DisableFirstRenderCameraReset()
    bounds = np.reshape(block().GetBounds(), (3, 2))
    if block().GetNumberOfCells() == 0:
        bounds[:] = np.inf, -np.inf
    low, high = -largest(-bounds[:, 0]), largest(bounds[:, 1])
    return Curve(low, high) if low[1] == high[1] else Map(low, high)


picture = make_picture()


def catalyst_execute(info: Any) -> None:
    picture.draw(f"t = {info.time:.4g}")
    # A run that is killed leaves no half picture under a picture's name.
    simple.SaveScreenshot(".partial.png", picture.view, ImageResolution=SIZE)
    if ranks.GetLocalProcessId() == 0:
        os.replace(".partial.png", f"field_{info.timestep:08d}.png")
