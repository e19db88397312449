// A rank's block as VTK image data.
#pragma once

#include <vtkImageData.h>
#include <vtkSmartPointer.h>

#include <array>

#include "catalyst/viewer.hpp"

namespace fizeau::catalyst {

// VTK counts corners, first and last. An absent axis has one.
std::array<int, 6> extent(const IndexBox& cells, int dimensions);

// Holds a copy, since scripts may keep it for as long as they like.
vtkSmartPointer<vtkImageData> make_image(const Block& block);

}  // namespace fizeau::catalyst
