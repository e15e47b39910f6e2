/**
 * Measurements that {@code benchmarks/run} makes. Each figure is a ratio of two things timed side
 * by side.
 */
@NullMarked
package opal.benchmark;

import org.jspecify.annotations.NullMarked;
