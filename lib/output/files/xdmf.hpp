// The index that lets ParaView open a monitor's frames as one series. For the first rank only.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "output/files/openpmd.hpp"

namespace fizeau::output {

class XdmfIndex {
 public:
  XdmfIndex(const Assignment& job, const FrameLayout& layout) : job_(job), layout_(layout) {}

  // Replaces the file by one that lists these frames.
  void reset(std::span<const Step> steps);
  void take_over(const XdmfIndex& earlier) { footer_offset_ = earlier.footer_offset_; }
  // Costs the same however many frames there are.
  void append(Step step);

 private:
  std::string entry(Step step) const;

  const Assignment& job_;
  const FrameLayout& layout_;
  std::uint64_t footer_offset_ = 0;
};

}  // namespace fizeau::output
