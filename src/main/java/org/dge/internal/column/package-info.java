/**
 * A property's values beside a snapshot, and each node's entries sorted by them.
 *
 * <p>May use: control, graph.
 */
package org.dge.internal.column;
