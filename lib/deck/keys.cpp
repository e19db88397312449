// Every key of a deck, declared once.
#include "deck/limits.hpp"
#include "deck/schema.hpp"

namespace fizeau::deck {
namespace {

using Keys = std::vector<Key>;

constexpr Type real(Dimension dimension) {
  return {Type::real, {dimension, dimension, dimension}};
}
constexpr Type whole(double least, double most = limits::steps) {
  return Type{Type::whole, {Dimension::pure, Dimension::pure, Dimension::pure}}.between(least, most);
}
constexpr Type choice(std::string_view words) {
  return Type{Type::word}.or_words(words);
}
constexpr Type pole(int size, Dimension a, Dimension b, Dimension c = Dimension::any) {
  return Type{Type::real, {a, b, c}}.not_negative().in_groups(size);
}

constexpr Type number = real(Dimension::pure);
constexpr Type field = real(Dimension::any).of("xyzt");
constexpr Type length = real(Dimension::length);
constexpr Type duration = real(Dimension::time);
constexpr Type frequency = real(Dimension::frequency);
constexpr Type per_length = real(Dimension::per_length);
constexpr Type angle = real(Dimension::angle);
constexpr Type name{Type::name};
constexpr Type file{Type::file};
constexpr Type extent = length.times(Type::two);
constexpr Type walls = choice("pml mur pec pmc periodic").times(Type::one_or_two);
constexpr Type size = length.positive().of("t");
constexpr bool may_change_at_restart = false;

Keys operator+(Keys a, const Keys& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

Keys region(std::string_view forms, std::string_view help) {
  constexpr Type span = length.times(Type::one_or_two);
  return {{"x", span, "", help, forms}, {"y", span, "", help, forms}, {"z", span, "", help, forms}};
}

Keys motion(std::string_view forms) {
  return {
      {"velocity", number.point(), "", "Adds velocity t to the position.", forms},
      {"acceleration", per_length.point(), "", "Adds acceleration t²/2 to the position.", forms},
      {"proper_acceleration", per_length.point(), "",
       "Instead of `acceleration`: the one felt on board, which gives hyperbolic motion.", forms},
      {"trajectory", file, "", "A CSV table with rows of t and a vector, in place of the position.", forms},
  };
}

Keys grid_keys() {
  return {
      {"x", extent, "", "Low and high end. With x, y and z the run is 3D."},
      {"y", extent, "", "Low and high end. With y and z the run is 2D."},
      {"z", extent, required, "Low and high end. With z alone the run is 1D."},
      {"resolution", per_length.positive(), required,
       "Cells per unit length. `1/(5 nm)` gives cells of 5 nm."},
      {"courant", number.positive(), "",
       "c dt / dz. Left out: 0.5, or 0.9 of the stable limit, rounded down, if that is less."},
      {"polarization", choice("s p"), "s", "In 1D and 2D, s has Ex, Hy, Hz and p has Hx, Ey, Ez."},
      {"background", name, "vacuum", "The material that fills what no object covers."},
  };
}

Keys boundary_keys() {
  constexpr std::string_view help = "Both walls of the axis, or the low and the high one. Left out: pml.";
  return {
      {"x", walls, "", help},
      {"y", walls, "", help},
      {"z", walls, "", help},
      {"pml_cells", whole(1, 10'000), "10", "The thickness of each absorbing layer."},
      {"bloch", per_length.point(), "",
       "The wave vector k, in radians per length: F(r + L) = exp(i k·L) F(r) along periodic axes."},
  };
}

Keys solver_keys() {
  return {
      {"scheme", choice("subpixel hybrid conventional"), "subpixel", "How moving interfaces are treated."},
      {"order", choice("2 4"), "2", "Of accuracy in space."},
      {"precision", choice("double single"), "double", "Of the fields."},
      {"band_cells", whole(1, 1000).or_words("all"), "5", "For hybrid: the width of the band."},
      {"staircase", choice("false true"), "false", "For hybrid: take ε as a step, not as a ramp."},
      {"steps_per_sweep", whole(1, 32).or_words("auto"), "auto",
       "Time steps in one pass over memory. It changes the speed, not the result.", "",
       may_change_at_restart},
      {"process_grid", whole(1, 1e6).or_words("auto").vector(), "auto", "Ranks along each axis.", "",
       may_change_at_restart},
  };
}

Keys material_keys() {
  constexpr Dimension pure = Dimension::pure;
  constexpr Dimension rate = Dimension::frequency;
  constexpr Type constitutive = number.positive().of("xyzt");
  return {
      {"epsilon", constitutive, "1", "Relative permittivity; with poles, its value at infinite frequency."},
      {"mu", constitutive, "1", "Relative permeability."},
      {"velocity", number.vector(), "", "Of the matter itself. Left out, only the pattern moves."},
      {"conductivity", per_length.not_negative(), "0", "σ in J = σ E; may be given in `S/m`."},
      {"drude", pole(2, rate, rate), "", "Each (fp, γ) adds −fp² / (f² + i f γ) to ε."},
      {"lorentz", pole(3, pure, rate, rate), "", "Each (Δε, f0, γ) adds Δε f0² / (f0² − f² − i f γ)."},
      {"debye", pole(2, pure, Dimension::time), "", "Each (Δε, τ) adds Δε / (1 − 2π i f τ)."},
  };
}

Keys object_keys() {
  return Keys{
             {"shape", choice("halfspace slab box disc sphere cylinder polygon expression"), required,
              "A disc and a sphere are the same: round along every axis of the run."},
             {"material", name, required, "What it is made of."},
             {"surface", length.of("xyt"), required, "The z of the surface. The object lies above it.",
              "halfspace slab"},
             {"thickness", size, required, "Along z.", "slab"},
             {"size", size.vector(), required, "Edge lengths.", "box"},
             {"radius", size, required, "About the centre.", "disc sphere cylinder"},
             {"direction", number.vector(), "1, 0, 0", "Of the cylinder's axis.", "cylinder"},
             {"vertices", length.in_groups(2), required, "The corners (y, z), in order.", "polygon"},
             {"length", size, "", "Along the cylinder's axis, or along x for a polygon. Left out: endless.",
              "cylinder polygon"},
             {"level", field, required, "The object is where this is negative.", "expression"},
             {"center", length.of("t").point(), "", "The position of the shape's origin. Left out: 0."},
         } +
         motion("") +
         Keys{
             {"angle", angle.of("t"), "0", "A right-handed turn about `axis` through the centre."},
             {"axis", number.vector(), "1, 0, 0", "Of the turn. In 2D it is x, so that y turns towards z."},
             {"period", length.point().in_groups(0), "",
              "Repeats the object. Several vectors make a lattice."},
             {"count", whole(1, limits::copies).or_words("all").list(), "",
              "Copies along each period, the first in place. Left out: all, endless both ways."},
         };
}

Keys initial_keys() {
  Keys keys;
  for (const char* component : {"Ex", "Ey", "Ez", "Hx", "Hy", "Hz"}) {
    keys.push_back({component, field, "", "The field at t = 0. Left out: 0."});
  }
  for (const char* component : {"Ex_imag", "Ey_imag", "Ez_imag", "Hx_imag", "Hy_imag", "Hz_imag"}) {
    keys.push_back({component, field, "", "Its imaginary part, with `boundary.bloch` only."});
  }
  return keys;
}

Keys source_keys() {
  constexpr std::string_view driven = "dipole current plane_wave beam";
  constexpr std::string_view waves = "plane_wave beam packet";
  return Keys{
             {"type", choice("dipole current plane_wave beam packet"), required,
              "A packet is a modulated Gaussian pulse that stands whole in the background at t = 0."},
             {"amplitude", real(Dimension::any), "1", "Of E for a wave; of the current otherwise."},
             {"frequency", frequency.not_negative(), "", "Of the carrier, in cycles per unit time."},
             {"wavelength", length.positive(), "", "In vacuum, instead of `frequency`."},
             {"phase", angle, "", "Of the carrier. Left out: 0."},
             {"waveform", real(Dimension::any).of("t").or_words("gaussian continuous"), "",
              "Left out: gaussian, exp(−((t − delay)/duration)²) cos(2π frequency (t − delay) + phase).",
              driven},
             {"duration", duration.positive(), "", "Of a gaussian waveform. Left out: 2 periods.", driven},
             {"delay", duration, "", "Of a gaussian waveform's peak. Left out: 4 durations.", driven},
             {"rise", duration.positive(), "",
              "Of a continuous waveform's smooth start. Left out: 5 periods.", driven},
             {"samples", file, "", "A CSV table with rows of t and a value, instead of `waveform`.", driven},
             {"component", choice("Ex Ey Ez Hx Hy Hz E H"), "",
              "The field that it drives; E or H goes with `direction`. Left out: Ex for s, Hx for p.",
              "dipole"},
             {"direction", number.vector(), "", "Of the dipole.", "dipole"},
             {"position", length.of("t").point(), "", "Left out: 0.", "dipole"},
         } +
         motion("dipole") +
         Keys{
             {"component", choice("Ex Ey Ez Hx Hy Hz"), "",
              "The field that it drives. Left out: Ex for s, Hx for p.", "current"},
             {"profile", field, "1", "Multiplies the current.", "current"},
         } +
         region("current", "Where it flows. Left out: all of the axis.") +
         Keys{
             {"angle", angle, "", "Of travel, from +z towards +y. Left out: 0.", waves},
             {"azimuth", angle, "", "In 3D, turns the plane of incidence about z, from y towards −x.", waves},
             {"direction", number.point(), "", "Of travel, instead of `angle` and `azimuth`.", waves},
             {"polarization", angle.or_words("s p").list(), "",
              "s has E across the plane of incidence (+x at azimuth 0), p has H there. Or one angle from s "
              "towards p, or E as x, y, z. Left out: the grid's.",
              waves},
         } +
         region("plane_wave",
                "The total-field region. One value launches the wave from that plane. Left out: open at both "
                "ends.") +
         Keys{{"reference", length.point(), "",
               "Where the wave equals its waveform. Left out: where it first meets the region.",
               "plane_wave"}} +
         region("beam", "One value, for one of the axes: the plane from which the beam is launched.") +
         Keys{
             {"focus", length.point(), required, "The centre of the waist.", "beam"},
             {"waist", length.positive(), required, "The radius at which the field is 1/e, at the focus.",
              "beam"},
             {"center", length.point(), required, "Of the envelope at t = 0.", "packet"},
             {"length", length.positive(), required, "The 1/e half-length along the direction.", "packet"},
             {"width", length.positive(), "", "The 1/e half-width across it. Left out: a plane pulse.",
              "packet"},
         };
}

Keys output_keys() {
  constexpr std::string_view spectral = "fourier flux farfield";
  return Keys{
             {"type", choice("fields probe spacetime fourier flux energy farfield"), required,
              "Frames; a point or a line against time; a Fourier transform; a flux spectrum; the energy "
              "balance; "
              "a far-field pattern."},
             {"times", duration.not_negative().or_words("end").list(), "",
              "When to record, to the nearest step.", "fields probe spacetime energy"},
             {"every_steps", whole(1), "",
              "Record at the multiples of this step. Without it, `times` and `interval`: fields at the end, "
              "the others at every step."},
             {"interval", duration.positive(), "",
              "Instead of `every_steps`: a time, rounded to whole steps."},
             {"components", choice("Ex Ey Ez Hx Hy Hz Dx Dy Dz Bx By Bz epsilon mu").list(), "",
              "Left out: all of E and H in the run. epsilon is for fields and spacetime, mu for fields.",
              "fields probe spacetime fourier"},
             {"position", length.point(), required, "Of the probe.", "probe"},
             {"object", name, "", "An object to ride on; `position` is then in its frame.", "probe"},
             {"axis", choice("x y z"), "z", "Along which the line runs.", "spacetime"},
         } +
         region("fields fourier", "The region. Left out: all of the axis.") +
         region("spacetime", "The line. Left out: all of its own axis, the middle of the others.") +
         region(
             "flux energy farfield",
             "A box, or for flux a plane. Left out: up to the absorbing layers; for farfield 4 cells short "
             "of them.") +
         Keys{
             {"stride", whole(1, 1e6), "1", "Keep every n-th sample along each axis.",
              "fields spacetime fourier"},
             {"compression", whole(0, 9), "0", "The deflate level.", "fields"},
             {"frequencies", frequency.not_negative().list(), "", "Such as `linspace(0.5, 1.5, 101)`.",
              spectral},
             {"wavelengths", length.positive().list(), "", "In vacuum, instead of `frequencies`.", spectral},
             {"incident", name, "", "A plane wave or beam to normalise to.", "flux farfield"},
             {"angles", whole(2, 10'000), "", "Directions in a full turn. Left out: 360 in 2D, 72 in 3D.",
              "farfield"},
         };
}

}  // namespace

const std::vector<SectionKind>& section_kinds() {
  using enum SectionKind::Use;
  static const std::vector<SectionKind> kinds{
      {"constants", optional, "Numbers with names of your choice, in any order, for use in every value.", {}},
      {"units",
       optional,
       "With a unit of length, values may be written in nm, fs, THz, eV and the like.",
       {{"length", length.positive(), required, "What a length of 1 is, such as `1 um`."}}},
      {"grid", always, "The domain. Absorbing layers lie inside its extents.", grid_keys()},
      {"time",
       always,
       "How long the run lasts.",
       {{"end", duration.not_negative(), required, "The time of the last step.", "", may_change_at_restart},
        {"decay", number.positive().between(0, 1), "",
         "Stop earlier, once the sources are over and the fields have fallen to this part of their peak.", "",
         may_change_at_restart}}},
      {"boundary", always, "The walls of the domain.", boundary_keys()},
      {"solver", always, "The numerical method.", solver_keys()},
      {"material", named, "A medium. vacuum, pec, gold, silver and aluminium are built in.", material_keys()},
      {"object", named, "A shape, its material and its motion. A later object covers an earlier one.",
       object_keys(), "shape"},
      {"initial", optional, "E and H at t = 0. The solver makes its own half step.", initial_keys()},
      {"source", named, "Something that drives the fields.", source_keys(), "type"},
      {"output", named, "Something to record. Its files are named after NAME.", output_keys(), "type"},
      {"checkpoint",
       always,
       "Checkpoints besides those on a signal or at `--walltime`.",
       {{"every_steps", whole(0), "0", "Steps between checkpoints; 0 for none.", "", may_change_at_restart},
        {"every_seconds", number.not_negative(), "0", "Seconds on the clock between checkpoints; 0 for none.",
         "", may_change_at_restart}}},
      {"catalyst",
       optional,
       "In-situ visualisation with ParaView. The section switches it on, even if empty.",
       {{"every_steps", whole(1), "20", "Steps between calls.", "", may_change_at_restart},
        {"scripts", file.list(), "", "Pipelines. Left out: the one that ships with Fizeau.", "",
         may_change_at_restart},
        {"live", name, "off", "`on` for a ParaView client at localhost:22222, or its HOST:PORT.", "",
         may_change_at_restart}}},
  };
  return kinds;
}

}  // namespace fizeau::deck
