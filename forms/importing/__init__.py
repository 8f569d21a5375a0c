"""The dialog that shows how field files were understood, before they are imported."""
