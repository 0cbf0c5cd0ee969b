// The parts of Move Boundary's handles: how each looks on the screen, and what dragging it does.
#ifndef pqRBFMeshGrips_h
#define pqRBFMeshGrips_h

#include <array>
#include <functional>

#include "pqRBFMeshMotion.h"
#include "pqRBFMeshScreen.h"

class pqRBFMeshPreview;

namespace pqRBFMeshGrips {

using Pixel = pqRBFMeshScreen::Pixel;

enum class Tool { Move, Offset, Bump, Lattice };

struct Drag {
  Pixel From, To;
  bool Shift, Control;
};

struct Grip {
  enum class Tip { None, Arrow, Square, Dot };

  std::vector<Pixel> Line;
  Tip End;  ///< Drawn at the last point.
  std::array<unsigned char, 3> Colour;
  /// Changes the motion to what the drag makes of it. Empty for a line that is only drawn.
  std::function<void(const Drag&, pqRBFMeshMotion&)> Pull;
};

/// Later grips lie over earlier ones. They refer to `patches`, and keep copies of the rest.
std::vector<Grip> make(Tool tool, const pqRBFMeshMotion& motion, const pqRBFMeshPreview& patches,
                       const pqRBFMeshScreen& screen);

/// The place in `grips` of the one under the pointer, or -1.
int find(const std::vector<Grip>& grips, const Pixel& pointer, double zoom);

/// The point of the patches that is highest on the screen, where a normal is seen from the side.
rbfmesh::Index topmost(const pqRBFMeshPreview& patches, const pqRBFMeshScreen& screen);

/// The multiple nearest to `value` of the greatest power of ten that is at most `resolution`.
double rounded(double value, double resolution);
/// With as many digits as a user would type.
rbfmesh::Vec3 roundCentre(const Eigen::AlignedBox3d& box);

}  // namespace pqRBFMeshGrips

#endif
