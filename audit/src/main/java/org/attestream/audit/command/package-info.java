/**
 * The auditor's commands, and what all commands share: exit codes, output and settings. Depends on
 * {@code audit}, {@code record} and picocli.
 */
@NullMarked
package org.attestream.audit.command;

import org.jspecify.annotations.NullMarked;
