// Scratch planes. The one that was returned last is lent first, as it is the likeliest to be in the cache.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "grid/pages.hpp"
#include "solver/layout.hpp"

namespace fizeau {

template <class Real>
void clear(const Layout& layout, Real* plane, const Rect& rect) {
  const Extent extent = layout.extent(rect);
  for (std::ptrdiff_t row = 0; row < extent.rows && extent.length > 0; ++row) {
    Real* first = plane + layout.offset(rect) + row * extent.stride;
    if (extent.length == 1) {  // a wall, for which a call to memset would cost too much
      *first = 0;
    } else {
      std::fill_n(first, extent.length, Real{0});
    }
  }
}

template <class Real>
class Sheet {
 public:
  Sheet(const Layout& layout, Arena& arena) : layout_(layout), data_(static_cast<Real*>(arena.take())) {}

  Real* data() const { return data_; }
  // For a use that may leave values anywhere.
  void soil() { soiled_ = true; }

  // Leaves zeros everywhere but in the rectangles, which the caller goes on to fill.
  void confine(const std::vector<Rect>& rects) {
    if (soiled_) {
      std::fill_n(data_, layout_.plane_size(), Real{0});
    } else if (rects.size() == 1 && used_.size() == 1 && !intersect(rects[0], used_[0]).empty()) {
      const Rect& old = used_[0];
      const Rect kept = intersect(rects[0], old);
      clear(layout_, data_, {old.begin, old.end, old.first_row, kept.first_row});
      clear(layout_, data_, {old.begin, old.end, kept.end_row, old.end_row});
      clear(layout_, data_, {old.begin, kept.begin, kept.first_row, kept.end_row});
      clear(layout_, data_, {kept.end, old.end, kept.first_row, kept.end_row});
    } else if (rects != used_) {
      for (const Rect& rect : used_) clear(layout_, data_, rect);
    }
    soiled_ = false;
    used_ = rects;
  }

 private:
  const Layout& layout_;
  Real* data_;
  std::vector<Rect> used_;
  bool soiled_ = false;
};

template <class Thing>
class Pool {
 public:
  template <class... Arguments>
  Thing* take(Arguments&... arguments) {
    if (idle_.empty()) return all_.emplace_back(std::make_unique<Thing>(arguments...)).get();
    Thing* thing = idle_.back();
    idle_.pop_back();
    return thing;
  }
  void give(Thing* thing) { idle_.push_back(thing); }

 private:
  std::vector<std::unique_ptr<Thing>> all_;
  std::vector<Thing*> idle_;
};

// A sheet on loan from a pool.
template <class Real>
class Loan {
 public:
  Loan() = default;
  ~Loan() { end(); }
  Loan(const Loan&) = delete;
  Loan& operator=(const Loan&) = delete;

  Sheet<Real>& begin(Pool<Sheet<Real>>& pool, const Layout& layout, Arena& arena) {
    pool_ = &pool;
    sheet_ = pool.take(layout, arena);
    return *sheet_;
  }
  void end() {
    if (sheet_ != nullptr) pool_->give(sheet_);
    sheet_ = nullptr;
  }
  Sheet<Real>* sheet() const { return sheet_; }

 private:
  Pool<Sheet<Real>>* pool_ = nullptr;
  Sheet<Real>* sheet_ = nullptr;
};

}  // namespace fizeau
