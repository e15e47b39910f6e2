/** The product's own tables of recorded probes: traces and counts. */
@NullMarked
package opal.trace.table;

import org.jspecify.annotations.NullMarked;
