#include "Filters/Data/Digest.h"

#include <algorithm>
#include <array>

#include "Core/support/parallel.h"

namespace rbfmesh::filters {

Digest& Digest::AddBytes(const void* bytes, std::size_t size) {
  constexpr std::size_t chunk = 1U << 18U;
  std::vector<std::uint64_t> parts((size + chunk - 1) / chunk);
  parallel_for(
      count(parts),
      [&](Index part) {
        const char* next = static_cast<const char*>(bytes) + part * chunk;
        // Four lanes, so that their multiplications overlap.
        std::array<Digest, 4> lanes;
        std::array<std::uint64_t, 4> words{};
        const auto absorb = [&] {
          for (std::size_t k = 0; k < lanes.size(); ++k) lanes[k].Add(words[k]);
        };
        std::size_t left = std::min(chunk, size - part * chunk);
        for (; left >= sizeof(words); left -= sizeof(words), next += sizeof(words)) {
          std::memcpy(words.data(), next, sizeof(words));
          absorb();
        }
        std::memcpy(words.data(), next, left);
        absorb();
        Digest all;
        for (const Digest& lane : lanes) all.Add(lane.Value());
        parts[part] = all.Value();
      },
      1);
  for (const std::uint64_t part : parts) this->Add(part);
  return this->Add(size);
}

Digest& Digest::AddArray(vtkDataArray* array) {
  if (!array) return this->Add(0);
  const int components = array->GetNumberOfComponents();
  this->Add(array->GetDataType()).Add(components);
  if (array->HasStandardMemoryLayout() && array->GetDataType() != VTK_BIT) {
    return this->AddBytes(array->GetVoidPointer(0),
                          array->GetNumberOfValues() * array->GetDataTypeSize());
  }
  for (vtkIdType i = 0; i < array->GetNumberOfValues(); ++i) {
    this->AddReal(array->GetComponent(i / components, static_cast<int>(i % components)));
  }
  return *this;
}

}  // namespace rbfmesh::filters
