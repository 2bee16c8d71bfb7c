"""Text that people write or read: settings, call fields, reports and logs."""
