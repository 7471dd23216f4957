(defun part () (ppcre:regex-replace "-" "a-b" "+"))
