/**
 * Campaigns on Apache Spark. Executors simulate the runs, and the driver stores and sums them up as
 * a local campaign does, so the bytes are the same.
 */
@NullMarked
package opal.cluster;

import org.jspecify.annotations.NullMarked;
