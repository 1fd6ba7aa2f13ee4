"""What a model says about its elements, apart from their shapes."""
