(defsystem "rules"
  :description "What an order costs."
  :depends-on ("cl-ppcre")
  :components ((:file "rules")))
