"""The Orders page, and the upload with a preview that other pages share."""
