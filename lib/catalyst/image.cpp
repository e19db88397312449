#include "catalyst/image.hpp"

#include <vtkCellData.h>
#include <vtkFloatArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkStringArray.h>

namespace fizeau::catalyst {
namespace {

void add_numbers(vtkFieldData* data, const Array& array) {
  vtkNew<vtkFloatArray> copy;
  copy->SetName(array.name.c_str());
  copy->SetNumberOfComponents(array.components);
  copy->SetNumberOfValues(std::ssize(array.values));
  std::copy(array.values.begin(), array.values.end(), copy->GetPointer(0));
  data->AddArray(copy);
}

void add_words(vtkFieldData* data, const char* name, const std::vector<std::string>& words) {
  vtkNew<vtkStringArray> copy;
  copy->SetName(name);
  for (const auto& word : words) copy->InsertNextValue(word);
  data->AddArray(copy);
}

}  // namespace

std::array<int, 6> extent(const IndexBox& cells, int dimensions) {
  if (cells.empty()) return {0, -1, 0, -1, 0, -1};
  std::array<int, 6> corners{};
  for (int axis = 3 - dimensions; axis < 3; ++axis) {
    corners[2 * axis] = static_cast<int>(cells.low[axis]);
    corners[2 * axis + 1] = static_cast<int>(cells.high[axis]);
  }
  return corners;
}

vtkSmartPointer<vtkImageData> make_image(const Block& block) {
  auto image = vtkSmartPointer<vtkImageData>::New();
  image->SetOrigin(block.origin.xyz.data());
  image->SetSpacing(block.spacing, block.spacing, block.spacing);
  image->SetExtent(extent(block.cells, block.dimensions).data());
  for (const Array& array : block.on_cells) add_numbers(image->GetCellData(), array);
  for (const Array& array : block.on_corners) add_numbers(image->GetPointData(), array);
  // Without active scalars, contouring a flat image logs an error.
  for (const Array& array : block.on_corners) image->GetPointData()->SetActiveScalars(array.name.c_str());
  add_words(image->GetFieldData(), "materials", block.materials);
  if (block.dimensions < 3)
    add_words(image->GetFieldData(), "polarization", {std::string(1, block.polarization)});
  return image;
}

}  // namespace fizeau::catalyst
