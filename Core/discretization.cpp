#include "Core/discretization.h"

#include <algorithm>
#include <array>

#include "Core/support/error.h"

namespace rbfmesh {

const char* criterion_name(Criterion criterion) {
  constexpr std::array kNames{"Automatic", "Finite Element", "Finite Volume"};
  return kNames.at(static_cast<std::size_t>(criterion));
}

Criterion Discretization::asked_criterion() const {
  if (criterion != Criterion::Automatic) return criterion;
  const bool has_face_limits = limits.non_orthogonality || limits.skewness;
  if (has_face_limits == limits.scaled_jacobian.has_value()) return of_source;
  return has_face_limits ? Criterion::FiniteVolume : Criterion::FiniteElement;
}

bool has_curved_cells(const Mesh& mesh) {
  return std::any_of(mesh.elements.begin(), mesh.elements.end(),
                     [](const Element::Pointer& element) { return !element->is_linear(); });
}

void require_applicable(Criterion criterion, bool are_curved) {
  if (criterion != Criterion::FiniteVolume || !are_curved) return;
  throw InvalidInput(
      "The Finite Volume criterion takes straight cells, and these have nodes between their "
      "corners. Set Criterion to Automatic.");
}

}  // namespace rbfmesh
