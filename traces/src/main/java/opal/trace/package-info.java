/**
 * The delivery record that a live run and a file both give the estimator, and the tables that store
 * it.
 */
@NullMarked
package opal.trace;

import org.jspecify.annotations.NullMarked;
