// The tests by which a solver's users judge a valid mesh. All but the last are the geometric tests
// of OpenFOAM's checkMesh; docs/reference/validity.md defines them.
#pragma once

#include <array>

#include "Core/discretization.h"

namespace rbfmesh {

enum class MeshTest {
  NonOrthogonality,
  Skewness,
  FaceWeight,
  VolumeRatio,
  FaceTets,
  AspectRatio,
  Determinant,
  Concavity,
  Flatness,
  FaceAngle,
  Misalignment,
  FacePyramids,
  Volume,
  FaceArea,
  ScaledJacobian,
};
constexpr int kFiniteVolumeTests = static_cast<int>(MeshTest::ScaledJacobian);

/// How a whole mesh, on all ranks, has done in one test.
struct TestResult {
  MeshTest test;
  double limit, worst;
  Vec3 where;             ///< Of the worst.
  std::int64_t failures;  ///< Faces or cells, counted as checkMesh does.
};

/// For each cell, the worst of it and its faces.
struct FaceQuality {
  std::vector<double> non_orthogonality;  ///< In degrees.
  std::vector<double> skewness;
  std::vector<double> face_weight{}, volume_ratio{}, face_tets{}, aspect_ratio{}, determinant{},
      concavity{}, flatness{};
  double mean_non_orthogonality = 0;
  std::vector<TestResult> tests{};  ///< In the order of MeshTest.
};

struct TestKind {
  /// What a failure means.
  enum class Weight {
    Basic,       ///< A plain checkMesh reports it.
    Thorough,    ///< It takes -allGeometry.
    Remark,      ///< checkMesh does not fail a mesh for it.
    OfValidity,  ///< A cell is inverted or flat.
  };

  const char* key;    ///< In a report.
  const char* words;  ///< In a sentence.
  const char* item;   ///< "face" or "cell".
  double sense;       ///< 1 if more is worse, and else -1.
  double limit;       ///< Unless Limits has one.
  Weight weight;
  const char* array = nullptr;  ///< The name of `values`, if it has any.
  std::vector<double> FaceQuality::*values = nullptr;
};

const TestKind& kind_of(MeshTest test);
double limit_of(MeshTest test, const Limits& limits);

/// Whether a mesh fails a test that it passed `before`, or is past one of the Limits in more
/// places.
bool has_worsened(const TestResult& before, const TestResult& after);

}  // namespace rbfmesh
