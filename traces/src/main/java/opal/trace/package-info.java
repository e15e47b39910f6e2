/** The delivery record that a live run and a file both give the estimator. */
@NullMarked
package opal.trace;

import org.jspecify.annotations.NullMarked;
