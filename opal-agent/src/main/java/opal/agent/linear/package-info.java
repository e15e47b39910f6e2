/**
 * Positive definite matrices, dense and sparse. The kernels are our own because EJML's sum inner
 * products, which the JIT may not vectorise, and its sparse Cholesky has no ordering, dense tail or
 * selected inverse.
 */
@NullMarked
package opal.agent.linear;

import org.jspecify.annotations.NullMarked;
