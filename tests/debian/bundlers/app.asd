(defsystem "app" :depends-on ("cl-ppcre") :components ((:file "part")))
