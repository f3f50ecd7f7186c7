/**
 * Bit sets, and sets of blocks with scalar and vector intersection.
 *
 * <p>May use: control.
 */
package org.dge.internal.sets;
