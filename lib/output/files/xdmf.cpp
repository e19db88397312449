#include "output/files/xdmf.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include "output/files/file_names.hpp"
#include "output/files/files.hpp"
#include "output/files/labels.hpp"

namespace fizeau::output {
namespace {

constexpr std::string_view footer = "</Grid>\n</Domain>\n</Xdmf>\n";

std::string escaped(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    const bool markup = std::string_view("<>&\"'").find(letter) != std::string_view::npos;
    result += markup ? fmt::format("&#{};", static_cast<int>(letter)) : std::string(1, letter);
  }
  return result;
}

}  // namespace

void XdmfIndex::reset(std::span<const Step> steps) {
  const std::filesystem::path path = job_.folder / xdmf_file(job_.spec.name);
  const RawFile file(partial_name(path), O_WRONLY | O_CREAT | O_TRUNC);
  footer_offset_ = 0;
  const auto add = [&](const std::string& text) {
    file.write(footer_offset_, text);
    footer_offset_ += text.size();
  };
  add(fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<Xdmf Version="2.0">
<Domain>
<Information Name="format_version" Value="{}"/>
<Grid Name="{}" GridType="Collection" CollectionType="Temporal">
)",
                  output_format_version, escaped(job_.spec.name)));
  for (const Step step : steps) add(entry(step));
  file.write(footer_offset_, footer);
  std::filesystem::rename(partial_name(path), path);
}

void XdmfIndex::append(Step step) {
  const RawFile file(job_.folder / xdmf_file(job_.spec.name), O_WRONLY);
  const std::string text = entry(step);
  // Blanks first: if the disk is full, the file is still well formed.
  file.write(footer_offset_ + footer.size(), std::string(text.size(), ' '));
  file.write(footer_offset_, text + std::string(footer));
  footer_offset_ += text.size();
}

// Always a 3D mesh, flat along the absent axes, so that every axis keeps its name in ParaView.
std::string XdmfIndex::entry(Step step) const {
  const Grid& grid = job_.grid();
  const Lattice& nodes = layout_.nodes;
  const std::string shape =
      fmt::format("{} {} {}", nodes.axes[2].count, nodes.axes[1].count, nodes.axes[0].count);
  std::string text = fmt::format(R"(<Grid Name="{0}" GridType="Uniform">
 <Time Value="{1}"/>
 <Topology TopologyType="3DCoRectMesh" Dimensions="{2}"/>
 <Geometry GeometryType="ORIGIN_DXDYDZ">
  <DataItem Format="XML" NumberType="Float" Precision="8" Dimensions="3">{3} {4} {5}</DataItem>
  <DataItem Format="XML" NumberType="Float" Precision="8" Dimensions="3">{6} {6} {6}</DataItem>
 </Geometry>
)",
                                 step, grid.time(Kind::electric, step), shape, nodes.coordinate(grid, 2, 0),
                                 nodes.coordinate(grid, 1, 0), nodes.coordinate(grid, 0, 0),
                                 grid.spacing * static_cast<double>(nodes.axes[2].stride));
  for (const Mesh& mesh : layout_.meshes) {
    text += fmt::format(R"( <Attribute Name="{}" Center="Node">
  <DataItem Format="HDF" NumberType="Float" Precision="{}" Dimensions="{}">{}:{}</DataItem>
 </Attribute>
)",
                        mesh.name(), layout_.value_size, shape,
                        escaped(frame_file(job_.spec.name, step).string()), mesh.path(step));
  }
  return text + "</Grid>\n";
}

}  // namespace fizeau::output
