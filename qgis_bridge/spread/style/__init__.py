"""What a map shows: its scale, the room that its symbols take, and changes to those symbols."""
