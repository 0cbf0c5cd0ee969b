// With MFEM: the L2 error of Poisson's equation on a mesh of the unit ball. The true solution is 0
// on the true sphere, so the error of the mesh's shape shows in it. Arguments: the mesh, the order.
#include <cmath>
#include <iostream>
#include <mfem.hpp>

int main(int /*count*/, char** arguments) {
  mfem::Mesh mesh(arguments[1]);
  mfem::H1_FECollection elements(std::stoi(arguments[2]), 3);
  mfem::FiniteElementSpace space(&mesh, &elements);
  mfem::Array<int> fixed;
  space.GetBoundaryTrueDofs(fixed);
  mfem::FunctionCoefficient exact([](const mfem::Vector& x) { return (1 - x * x) * std::exp(x[0]); });
  mfem::FunctionCoefficient source([](const mfem::Vector& x) { return (5 + 4 * x[0] + x * x) * std::exp(x[0]); });
  mfem::LinearForm load(&space);
  load.AddDomainIntegrator(new mfem::DomainLFIntegrator(source, 2, 3));
  load.Assemble();
  mfem::BilinearForm stiffness(&space);
  stiffness.AddDomainIntegrator(new mfem::DiffusionIntegrator);
  stiffness.Assemble();
  mfem::GridFunction solution(&space);
  solution = 0;
  mfem::SparseMatrix matrix;
  mfem::Vector unknowns, side;
  stiffness.FormLinearSystem(fixed, solution, load, matrix, unknowns, side);
  mfem::GSSmoother smoother(matrix);
  mfem::PCG(matrix, smoother, side, unknowns, -1, 2000, 1e-24, 0);
  stiffness.RecoverFEMSolution(unknowns, load, solution);
  std::cout << solution.ComputeL2Error(exact) << '\n';
}
