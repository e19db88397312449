// Catalyst Live: the link to a ParaView client, which may come and go.
#pragma once

#include <vtkImageData.h>
#include <vtkLiveInsituLink.h>
#include <vtkNew.h>
#include <vtkSMSourceProxy.h>
#include <vtkSmartPointer.h>

#include <chrono>
#include <string>

#include "base/index.hpp"

namespace fizeau::catalyst {

// It has its own source in the pipeline, so that it works with any script and outlasts one that fails.
class Live {
 public:
  explicit Live(const std::string& address);
  // Collective. Tries to connect if need be. Returns whether a client is attached.
  bool serve(vtkImageData* image, int* whole_extent, Step step, double time);

 private:
  struct Link : vtkLiveInsituLink {
    static Link* New();
    bool attached() const;
  };

  vtkNew<Link> link_;
  std::chrono::steady_clock::time_point next_try_;
  vtkSmartPointer<vtkSMSourceProxy> source_;
};

}  // namespace fizeau::catalyst
