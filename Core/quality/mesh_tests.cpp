#include "Core/quality/mesh_tests.h"

namespace rbfmesh {

const TestKind& kind_of(MeshTest test) {
  using Weight = TestKind::Weight;
  using Of = FaceQuality;
  // clang-format off
  static constexpr std::array<TestKind, kFiniteVolumeTests + 1> kKinds{{
      {"non_orthogonality", "non-orthogonality", "face", 1, 70, Weight::Basic, "NonOrthogonality", &Of::non_orthogonality},
      {"skewness", "skewness", "face", 1, 4, Weight::Basic, "Skewness", &Of::skewness},
      {"face_weight", "interpolation weight", "face", -1, 0.05, Weight::Thorough, "FaceWeight", &Of::face_weight},
      {"volume_ratio", "volume ratio", "face", -1, 0.01, Weight::Thorough, "VolumeRatio", &Of::volume_ratio},
      {"face_tets", "size of face tetrahedra", "face", -1, 0, Weight::Thorough, "FaceTets", &Of::face_tets},
      {"aspect_ratio", "aspect ratio", "cell", 1, 1000, Weight::Basic, "AspectRatio", &Of::aspect_ratio},
      {"determinant", "cell determinant", "cell", -1, 0.001, Weight::Thorough, "Determinant", &Of::determinant},
      {"concavity", "concavity", "cell", 1, -1e-6, Weight::Thorough, "Concavity", &Of::concavity},
      {"flatness", "flatness", "face", -1, 0.8, Weight::Remark, "Flatness", &Of::flatness},
      {"face_angle", "concave angle", "face", 1, 10, Weight::Remark},
      {"misalignment", "misalignment of edges with the empty direction", "cell", 1, 1e-6, Weight::Basic},
      {"face_pyramids", "size of face pyramids", "face", -1, 0, Weight::OfValidity},
      {"volume", "volume", "cell", -1, 0, Weight::OfValidity},
      {"face_area", "area", "face", -1, 1e-300, Weight::Basic},
      {"scaled_jacobian", "scaled Jacobian", "cell", -1, 0, Weight::Basic}}};
  // clang-format on
  return kKinds.at(static_cast<std::size_t>(test));
}

double limit_of(MeshTest test, const Limits& limits) {
  const std::optional<double> given = test == MeshTest::NonOrthogonality ? limits.non_orthogonality
                                      : test == MeshTest::Skewness       ? limits.skewness
                                      : test == MeshTest::ScaledJacobian ? limits.scaled_jacobian
                                                                         : std::nullopt;
  return given.value_or(kind_of(test).limit);
}

bool has_worsened(const TestResult& before, const TestResult& after) {
  const TestKind::Weight weight = kind_of(after.test).weight;
  if (weight == TestKind::Weight::Remark || weight == TestKind::Weight::OfValidity) return false;
  // The other counts change with any motion, as that of the cells with two faces in one plane does.
  const bool is_settable = after.test == MeshTest::NonOrthogonality ||
                           after.test == MeshTest::Skewness ||
                           after.test == MeshTest::ScaledJacobian;
  return after.failures > before.failures && (is_settable || before.failures == 0);
}

}  // namespace rbfmesh
