/**
 * Time, memory and errors: what every loop asks its host.
 *
 * <p>May use: nothing.
 */
package org.dge.internal.control;
