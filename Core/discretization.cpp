#include "Core/discretization.h"

#include <array>

namespace rbfmesh {

const char* criterion_name(Criterion criterion) {
  constexpr std::array kNames{"Automatic", "Finite Element", "Finite Volume"};
  return kNames.at(static_cast<std::size_t>(criterion));
}

}  // namespace rbfmesh
