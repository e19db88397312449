"""A film of the frames of a `fields` output."""

import argparse

import numpy as np
from matplotlib.animation import AbstractMovieWriter, FFMpegWriter
from matplotlib.figure import Figure

from .._errors import FizeauError
from .._plots.fields import draw_field, materials_under, panel_size, value_range
from .._plots.style import new_figure, symbol, with_palette
from . import options
from .snapshot import caption

_BATCH = 16  # frames that are held at once


class _GifWriter(AbstractMovieWriter):
    """Matplotlib's own has a coarse palette, in which fields below a tenth of the scale turn white."""

    def setup(self, fig: Figure, outfile: str, dpi: float | None = None) -> None:
        super().setup(fig, outfile, dpi)
        self.pictures: list = []

    def grab_frame(self, **_: object) -> None:
        self.pictures.append(with_palette(self.fig))

    def finish(self) -> None:
        if self.pictures:
            first, *rest = self.pictures
            first.save(self.outfile, save_all=True, append_images=rest, duration=1000 // self.fps, loop=0)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_folder(parser)
    options.add_component(parser)
    options.add_limit(parser)
    options.add_plane(parser)
    parser.add_argument("--fps", type=int, default=15, help="frames a second (default: 15)")


def run(args: argparse.Namespace) -> None:
    subject = options.Subject(args)
    name = subject.name("fields")
    path = subject.picture(name, ".gif")
    if args.fps < 1:
        raise FizeauError("--fps must be at least 1.")
    if path.suffix != ".gif" and not (path.suffix == ".mp4" and FFMpegWriter.isAvailable()):
        raise FizeauError(f"{path}: a film's name must end in .gif, or in .mp4 if ffmpeg is installed.")
    times = subject.run.times(name)
    if len(times) < 2:
        raise FizeauError(f"[output.{name}] has a single frame: give it every_steps or an interval.")
    quantity = options.component(subject.run.frame(name, times[len(times) // 2]), args.component)

    def fields(some: np.ndarray) -> list:
        return [options.cut(subject.run.frame(name, t)[quantity], args.plane) for t in some]

    batches = [times[start:start + _BATCH] for start in range(0, len(times), _BATCH)]
    limits = value_range((field for batch in batches for field in fields(batch)), args.limit)
    width, height = panel_size(fields(times[:1])[0], 5.0)
    figure = new_figure(width + 1.6, height + 0.9)
    axes = figure.subplots()
    writer = (_GifWriter if path.suffix == ".gif" else FFMpegWriter)(fps=args.fps)
    path.parent.mkdir(parents=True, exist_ok=True)
    laid_out = False
    with writer.saving(figure, str(path), dpi=figure.dpi):
        for batch in map(fields, batches):
            for field, materials in zip(batch, materials_under(subject.run, batch, {})):
                axes.clear()
                picture = draw_field(axes, subject.run.setup, field, materials, limits)
                axes.set_title(caption(field))
                if not laid_out:
                    if picture:
                        figure.colorbar(picture, ax=axes, label=symbol(quantity))
                    # Frozen after the first frame, so that the picture does not jitter.
                    figure.draw_without_rendering()
                    figure.set_layout_engine("none")
                    laid_out = True
                writer.grab_frame()
    print(path)
