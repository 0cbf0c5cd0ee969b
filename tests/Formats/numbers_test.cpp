#include "Formats/io/numbers.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace rbfmesh::formats {
namespace {

TEST(Numbers, FortranSpellings) {
  for (const char* word : {"1.5e-3", "1.5D-3", "1.5d-03", "1.5-3", "+.15-2", "0.00015+1", "15.E-4"})
    EXPECT_EQ(parse_real(word), 1.5e-3) << word;
  for (const char* word :
       {"", "-", ".", "1.5D", "1.5-", "+-1", "1 2", "1,5", "nan", "inf", "1e999", "0x10"})
    EXPECT_FALSE(parse_real(word)) << word;
}

TEST(Numbers, AFieldHoldsAsManyDigitsAsFit) {
  EXPECT_EQ(FittedReal(2, 8).text(), "2.");
  EXPECT_EQ(FittedReal(-1.0 / 3, 8).text(), "-0.33333");
  EXPECT_EQ(FittedReal(1e-5 / 3, 8).text(), "3.333E-6");
  EXPECT_EQ(FittedReal(9999999.7, 8).text(), "1.000E7");
  EXPECT_EQ(FittedReal(-9.9999999, 8).text(), "-10.");
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> mantissa(-10, 10);
  for (int k = 0; k < 20000; ++k) {
    const double value =
        mantissa(random) * std::pow(10.0, static_cast<int>(random() % 180) / (k % 2 == 0 ? 1 : 18) -
                                              (k % 2 == 0 ? 90 : 4));
    for (const int width : {8, 16, 20}) {
      const FittedReal fitted(value, width);
      const std::string text(fitted.text());
      ASSERT_EQ(std::stod(text), fitted.value()) << text;
      ASSERT_LE(text.size(), width) << text;
      ASSERT_NE(text.find('.'), std::string::npos) << text;
      // A sign, a point and an exponent take six characters at most.
      ASSERT_NEAR(std::stod(text) / value, 1, 0.51 * std::pow(10.0, 7 - width)) << text;
    }
  }
}

}  // namespace
}  // namespace rbfmesh::formats
