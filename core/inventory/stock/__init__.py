"""The stock table: stems, basal area, volume and value by stand, class and DBH class."""
