#include "Jobs/settings.h"

#include <cmath>
#include <limits>

#include "Core/support/error.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

constexpr double kHuge = std::numeric_limits<double>::max();
constexpr int kMostInteger = std::numeric_limits<int>::max();

/// One property's value.
struct Value {
  const char* property;
  std::string_view spelt;
  std::optional<double> number;

  [[noreturn]] void refuse(const std::string& wanted) const {
    throw InvalidInput(text(property, " is ", quote(spelt), ", but must be ", wanted, '.'));
  }
  double real(double least, double most = kHuge) const {
    if (!number) refuse("a finite number");
    return in_range(property, *number, least, most);
  }
  /// The properties say "automatic" with 0, or with another `code` where 0 has a meaning.
  std::optional<double> real_or_automatic(double code = 0, double most = kHuge) const {
    if (bare(spelt) == "AUTOMATIC" || bare(spelt) == "NONE" || number == code) return std::nullopt;
    return real(0, most);
  }
  double fraction() const {
    if (number && !(*number > 0 && *number <= 1)) {
      throw InvalidInput(text(property, " is ", *number,
                              ", which is out of range. Set it above 0 and to at most 1."));
    }
    return real(0);
  }
  int integer(int least, int most = kMostInteger) const {
    if (!number || *number != std::floor(*number) || std::abs(*number + 0.5) > kMostInteger + 1.0)
      refuse("a whole number");
    return in_range(property, static_cast<int>(*number), least, most);
  }
  std::size_t megabytes() const { return static_cast<std::size_t>(integer(0)) << 20U; }
  /// By its name or its number.
  int choice(const std::vector<std::string>& names) const {
    for (int k = 0; k < count(names); ++k) {
      if (bare(names[k]) == bare(spelt) || number == k) return k;
    }
    refuse("one of " + quote_all(names));
  }
  template <class Enum>
  void choose(Enum& option, const std::vector<std::string>& names) const {
    option = static_cast<Enum>(choice(names));
  }
  std::vector<std::string> list() const {
    std::vector<std::string> entries;
    if (bare(spelt) == "NONE" && spelt.back() != '\0') return entries;
    const bool is_exact = ends_with(spelt, {"\0", 1});
    for (std::string_view left = spelt; !left.empty();) {
      const std::size_t end = std::min(left.find(is_exact ? '\0' : ','), left.size());
      entries.emplace_back(is_exact ? left.substr(0, end) : trim(left.substr(0, end)));
      left.remove_prefix(std::min(end + 1, left.size()));
    }
    return entries;
  }
  bool flag() const {
    if (bare(spelt) == "ON" || bare(spelt) == "OFF") return bare(spelt) == "ON";
    return choice({"false", "true"}) == 1;
  }
};

constexpr unsigned bit(Task task) { return 1U << static_cast<unsigned>(task); }
constexpr unsigned kMorph = bit(Task::Morph), kCurve = bit(Task::Curve), kFit = bit(Task::Fit),
                   kRoles = kMorph | kCurve | kFit | bit(Task::Improve),
                   kMoving = kRoles | bit(Task::Respace), kAll = kMoving | bit(Task::Check);

struct Property {
  const char* name;
  unsigned tasks;
  void (*set)(Settings&, AdaptOptions&, const Value&);
};

// clang-format off
#define SET(statement) []([[maybe_unused]] Settings& s, [[maybe_unused]] AdaptOptions& a, const Value& v) { statement; }
const Property kProperties[] = {
    {"Method", kMorph, SET(v.choose(a.method, {"Robust", "Paper"}))},
    {"ShapeParameter", kMorph, SET(a.shape_parameter = v.real_or_automatic())},
    {"TargetConditionNumber", kMorph, SET(a.target_condition_number = v.real(10, 1e16))},
    {"UpdateScale", kMorph, SET(a.update_scale = v.real_or_automatic())},
    {"Falloff", kMorph, SET(a.falloff = v.real(0))},
    {"BoundaryThickness", kMorph, SET(a.boundary_thickness = v.real(0))},
    {"MatchArray", kMorph, SET(v.choice({"Automatic"}))},
    {"UnlistedBoundary", kRoles, SET(v.choose(a.unlisted_boundary, {"Automatic", "Fixed", "Slide", "Follow"}))},
    {"PatchRoles", kRoles, SET(s.patch_roles = parse_patch_roles(v.list()))},
    {"Periodicity", kRoles, SET(v.choose(a.conditions.periodicity, {"From File", "Detect", "Off"}))},
    {"RigidCells", kRoles, SET(s.rigid_regions = v.list())},
    {"GoodShape", kMorph | kFit, SET(a.shape_goal = v.real_or_automatic(-1, 1))},
    {"WarmStart", kMorph, SET(a.warm_start = v.flag())},
    {"DataSiteFraction", kMorph, SET(a.data_site_fraction = v.fraction())},
    {"RandomSeed", kMorph, SET(a.random_seed = static_cast<std::uint32_t>(v.integer(-kMostInteger - 1)))},
    {"MaximumIterations", kMorph, SET(a.maximum_iterations = v.integer(0))},
    {"Smoother", kMorph, SET(v.choose(a.smoother, {"Shape Parameter", "Laplace"}))},
    {"StopWhenQualityDrops", kMorph, SET(a.stop_when_quality_drops = v.flag())},
    {"Tessellation", kMorph, SET(v.choose(a.tessellation, {"Automatic", "Keep", "Delaunay"}))},
    {"Order", kCurve, SET(s.options.order = v.integer(1, kHighestOrder))},
    {"SnapDistance", kCurve, SET(s.options.snap_distance = v.real_or_automatic())},
    {"TargetScale", kCurve | kFit, SET(s.options.target_scale = v.real_or_automatic())},
    {"CellTypes", kCurve, SET(v.choose(s.options.family, {"Lagrange", "Quadratic"}))},
    {"FitInterfaces", kCurve, SET(s.options.fit_interfaces = v.flag())},
    {"Criterion", kAll, SET(v.choose(s.options.discretization.criterion, {"Automatic", "Finite Element", "Finite Volume"}))},
    {"MaxNonOrthogonality", kAll, SET(s.options.discretization.limits.non_orthogonality = v.real_or_automatic(0, 90))},
    {"MaxSkewness", kAll, SET(s.options.discretization.limits.skewness = v.real_or_automatic())},
    {"MinScaledJacobian", kAll, SET(s.options.discretization.limits.scaled_jacobian = v.real_or_automatic(0, 1))},
    {"FeatureAngle", kMoving, SET(a.feature_angle = v.real(0, 180))},
    {"Optimization", kMorph | kCurve | kFit, SET(v.choose(a.optimization, {"Preserve Shape", "Ideal Shape", "Off"}))},
    {"TimeLimit", kMoving, SET(a.time_limit = v.real_or_automatic())},
    {"ShowIteration", kMoving, SET(s.show_iteration = v.integer(-1))},
    {"OutputPointsPrecision", kMoving, SET(v.choose(s.precision, {"Single", "Double", "Same as Input"}))},
    {"IterateMemory", kMoving, SET(a.iterate_memory = v.megabytes())},
    {"DenseSolveMemory", kMorph | kCurve | kFit, SET(a.dense_memory = v.megabytes() > 0 ? std::optional(v.megabytes()) : std::nullopt)},
    {"NumberOfThreads", kMoving, SET(s.threads = v.integer(0) > 0 ? std::optional(v.integer(0)) : std::nullopt)}};
#undef SET
// clang-format on

const Property& find_property(Task task, std::string_view name) {
  std::vector<std::string> names;
  for (const Property& property : kProperties) {
    if ((property.tasks & bit(task)) == 0) continue;
    names.emplace_back(property.name);
    if (bare(property.name) == bare(name)) return property;
  }
  throw InvalidInput(
      text("There is no property ", quote(name), ". The properties are ", quote_all(names), '.'));
}

}  // namespace

void Settings::set(Task task, std::string_view name, std::string_view value) {
  const Property& property = find_property(task, name);
  property.set(*this, options.adapt, {property.name, value, parse_real(trim(value))});
  validate(options.adapt);
}

void Settings::set(Task task, std::initializer_list<std::pair<const char*, double>> numbers) {
  for (const auto& [name, number] : numbers) {
    const Property& property = find_property(task, name);
    property.set(*this, options.adapt, {property.name, text(number), number});
  }
  validate(options.adapt);
}

}  // namespace rbfmesh::jobs
