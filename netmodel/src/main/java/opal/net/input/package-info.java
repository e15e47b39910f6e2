/**
 * The one way in for users' text: decoding, tables, numbers with units, and the error that names
 * the file, line and cause.
 */
@NullMarked
package opal.net.input;

import org.jspecify.annotations.NullMarked;
