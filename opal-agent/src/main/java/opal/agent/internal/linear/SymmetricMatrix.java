package opal.agent.internal.linear;

import java.util.Optional;
import java.util.function.UnaryOperator;

/** One way to store and solve a {@link SparseSystem}, which describes these methods. */
sealed interface SymmetricMatrix permits AssembledMatrix, ImplicitMatrix {
  void addRankOne(int block, double[] v, double weight);

  void addBlock(int block, double[][] entries);

  void addDiagonal(int link, double value);

  void clear();

  double diagonal(int link);

  Optional<UnaryOperator<double[]>> solver();

  Optional<double[]> solveRoughly(double[] right);

  Optional<SparseSystem.SelectedInverse> invert();

  boolean hasFactored();
}
