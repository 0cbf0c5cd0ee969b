#include "Core/mesh/element.h"

#include <gtest/gtest.h>

#include <cmath>

namespace rbfmesh {
namespace {

std::vector<Element::Pointer> all_elements() {
  std::vector<Element::Pointer> elements{Element::linear(Shape::Pyramid),
                                         Element::serendipity(Shape::Pyramid)};
  for (const Shape shape :
       {Shape::Triangle, Shape::Quad, Shape::Tetrahedron, Shape::Hexahedron, Shape::Wedge}) {
    elements.push_back(Element::serendipity(shape));
    for (const int order : {1, 2, 3, 6}) elements.push_back(Element::lagrange(shape, order));
  }
  return elements;
}

TEST(Element, EachFunctionIsOneAtItsNodeAndZeroAtTheOthers) {
  for (const auto& element : all_elements()) {
    const Index size = count(element->nodes());
    for (Index n = 0; n < size; ++n) {
      const Eigen::VectorXd weights = element->weights(element->nodes()[n]);
      ASSERT_LT((weights - Eigen::VectorXd::Unit(size, n)).norm(), 1e-11);
    }
  }
}

TEST(Element, DerivativesReproduceAPolynomialOfItsDegree) {
  const Vec3 at(0.21, 0.13, 0.37);
  for (const auto& element : all_elements()) {
    if (element->shape() == Shape::Pyramid) continue;
    const int order = element->degree()[0], d = dimension(element->shape());
    const Vec3 slope(0.5, -0.75, d == 3 ? 0.25 : 0);
    Eigen::VectorXd values(count(element->nodes()));
    for (Index n = 0; n < values.size(); ++n) {
      values[n] = std::pow(1 + slope.dot(element->nodes()[n]), order);
    }
    const Vec3 expected = order * std::pow(1 + slope.dot(at), order - 1) * slope;
    EXPECT_LT((element->derivatives(at) * values - expected.head(d)).norm(), 1e-10);
  }
}

TEST(Element, SidesHoldTheNodesOfTheirOrder) {
  EXPECT_EQ(Element::lagrange(Shape::Triangle, 4)->side_nodes(1).size(), 5U);
  EXPECT_EQ(Element::lagrange(Shape::Tetrahedron, 3)->side_nodes(1).size(), 10U);
  EXPECT_EQ(Element::lagrange(Shape::Wedge, 3)->side_nodes(3).size(), 16U);
  EXPECT_EQ(Element::serendipity(Shape::Pyramid)->side_nodes(0).size(), 8U);
  EXPECT_EQ(Element::serendipity(Shape::Pyramid)->side_nodes(2), (std::vector{1, 2, 4, 6, 10, 11}));
}

}  // namespace
}  // namespace rbfmesh
