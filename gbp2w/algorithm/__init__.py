"""GB2W, after Page and Solis-Oba (Algorithms 9(2):38, 2016). Start reading at `gb2w`."""
