/**
 * The snapshot: a multigraph in pages of CSR arrays, and how it is built and edited.
 *
 * <p>May use: control.
 */
package org.dge.internal.graph;
