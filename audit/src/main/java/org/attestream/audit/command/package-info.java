/**
 * The auditor's commands. Depends on {@code audit}, {@code internal}, {@code record} and picocli.
 */
@NullMarked
package org.attestream.audit.command;

import org.jspecify.annotations.NullMarked;
