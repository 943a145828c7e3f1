"""The long-life plan (個別施設計画): what each strategy and each budget does to an estate."""
