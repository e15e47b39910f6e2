package opal.net.packet;

/**
 * A qubit in one of the four states that the root-independent circuit reaches, up to global phase.
 * The circuit never entangles, so each qubit can travel on its own.
 */
enum Qubit {
  ZERO,
  ONE,
  PLUS,
  MINUS;

  /** The Pauli X gate. */
  Qubit flip() {
    return this == ZERO ? ONE : this == ONE ? ZERO : this;
  }

  Qubit hadamard() {
    return switch (this) {
      case ZERO -> PLUS;
      case ONE -> MINUS;
      case PLUS -> ZERO;
      case MINUS -> ONE;
    };
  }

  /** The target of a CNOT that this qubit controls. */
  Qubit control(Qubit target) {
    return measure() ? target.flip() : target;
  }

  /** Measures in the Z basis, of which the qubit must be an eigenstate. */
  boolean measure() {
    if (this == PLUS || this == MINUS) {
      throw new IllegalStateException("a qubit in superposition cannot be measured or copied here");
    }
    return this == ONE;
  }
}
