package opal.agent.model.werner;

/**
 * The state of two qubits as a 4 × 4 matrix, worked on by projectors and gates alone. All that is
 * needed here is real.
 */
final class DensityMatrix {
  private static final double H = Math.sqrt(0.5);

  /** Φ⁺, Φ⁻, Ψ⁺ and Ψ⁻, over |00⟩, |01⟩, |10⟩ and |11⟩. */
  private static final double[][] BELL = {{H, 0, 0, H}, {H, 0, 0, -H}, {0, H, H, 0}, {0, H, -H, 0}};

  /** The gate that undoes each outcome of a Bell measurement: I, Z, X and ZX. */
  private static final double[][][] CORRECTION = {
    {{1, 0}, {0, 1}}, {{1, 0}, {0, -1}}, {{0, 1}, {1, 0}}, {{0, 1}, {-1, 0}}
  };

  private final double[][] entries = new double[4][4];

  static DensityMatrix werner(double infidelity) {
    double w = 1 - 4 * infidelity / 3;
    var state = new DensityMatrix();
    for (int i = 0; i < 4; i++) {
      for (int j = 0; j < 4; j++) {
        state.entries[i][j] = w * BELL[0][i] * BELL[0][j] + (i == j ? (1 - w) / 4 : 0);
      }
    }
    return state;
  }

  /** Of this pair AB and another CD, measures BC in the Bell basis, corrects D, and gives AD. */
  DensityMatrix swap(DensityMatrix next) {
    var result = new DensityMatrix();
    for (int outcome = 0; outcome < 4; outcome++) {
      // The operator from ABCD to AD, with A as the highest bit.
      double[][] operator = new double[4][16];
      for (int in = 0; in < 16; in++) {
        for (int d = 0; d < 2; d++) {
          operator[2 * (in / 8) + d][in] =
              BELL[outcome][in / 2 % 4] * CORRECTION[outcome][d][in % 2];
        }
      }
      for (int cell = 0; cell < 16; cell++) {
        for (int i = 0; i < 16; i++) {
          for (int j = 0; j < 16; j++) {
            result.entries[cell / 4][cell % 4] +=
                operator[cell / 4][i]
                    * entries[i / 4][j / 4]
                    * next.entries[i % 4][j % 4]
                    * operator[cell % 4][j];
          }
        }
      }
    }
    return result;
  }

  /** The same pair with its qubits in the other order. */
  DensityMatrix reversed() {
    int[] other = {0, 2, 1, 3};
    var result = new DensityMatrix();
    for (int cell = 0; cell < 16; cell++) {
      result.entries[cell / 4][cell % 4] = entries[other[cell / 4]][other[cell % 4]];
    }
    return result;
  }

  /** The probability that a Bell measurement finds Φ⁺, Φ⁻, Ψ⁺ or Ψ⁻. */
  double bell(int state) {
    double sum = 0;
    for (int cell = 0; cell < 16; cell++) {
      sum += BELL[state][cell / 4] * entries[cell / 4][cell % 4] * BELL[state][cell % 4];
    }
    return sum;
  }

  /** The probability that measuring Z on both qubits gives different results. */
  double disagreement() {
    return entries[1][1] + entries[2][2];
  }
}
